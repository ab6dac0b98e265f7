import {filling} from './filling.js';
import {compileRichMessage, type RichValues} from './rich-message.js';

export type {RichValues};

const fill = /* @__PURE__ */ filling(compileRichMessage);

/**
 * Turns an ICU message with tags into the children of a `Txt`, in the order that the translation has.
 * A tag's function gets what is between its tags. A plain `{name}` becomes a child as it is.
 *
 * @example
 * // intro: A <b>long</b> way, {name}
 * <Txt>{formatRich('<< intro | translate >>', {b: text => <Txt.b>{text}</Txt.b>, name})}</Txt>;
 */
export function formatRich<Child = never>(message: string, values: RichValues = {}): Child[] {
  return [fill(message, values)].flat() as Child[];
}
