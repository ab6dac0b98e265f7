import {filling} from './filling.js';
import {compileMessage, type MessageValues} from './message.js';

export type {MessageValues};

const fill = /* @__PURE__ */ filling(compileMessage);

/**
 * Fills the placeholders, plurals and selects of an ICU message for the active locale.
 *
 * @example
 * format('<< offer | translate >>', {count: 3, price: '$9'});
 */
export function format(message: string, values: MessageValues = {}): string {
  return fill(message, values);
}
