import {IntlMessageFormat} from 'intl-messageformat';
import {backlotError, messageOf} from '../errors.js';
import {locale} from './backlot.slot.js';

export type MessageValues = Record<string, string | number | bigint | boolean | Date>;

// Signals format on every frame, and parsing is most of the cost.
const MOST_KEPT = 1000;
const parsed = new Map<string, IntlMessageFormat>();

/**
 * Fills the placeholders, plurals and selects of an ICU message for the active locale.
 *
 * @example
 * format('<< offer | translate >>', {count: 3, price: '$9'});
 */
export function format(message: string, values: MessageValues = {}): string {
  try {
    if (!parsed.has(message)) {
      if (parsed.size >= MOST_KEPT) parsed.clear();
      parsed.set(message, new IntlMessageFormat(message, locale, undefined, {ignoreTag: true}));
    }
    return [parsed.get(message)!.format(values as Record<string, string>)].flat().join('');
  } catch (error) {
    const remedy = parsed.has(message) ? 'Pass every value that it names' : 'Mend its ICU syntax';
    throw backlotError(
      'ERR_MESSAGE',
      `Cannot format "${message}" in ${locale}. ${remedy}. (${messageOf(error)})`,
    );
  }
}
