import {backlotError, isBacklotError, messageOf} from '../errors.js';
import {editorTexts, locale} from './backlot.slot.js';
import {compileMessage, type FillMessage, type MessageValues} from './message.js';

export type {MessageValues};

// Signals format on every frame, and parsing is most of the cost.
const MOST_KEPT = 1000;
const parsed = new Map<string, FillMessage>();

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
      parsed.set(message, compileMessage(message, locale));
    }
    const result = parsed.get(message)!(values);
    editorTexts?.noteFormatted(message, result);
    return result;
  } catch (error) {
    const remedy = parsed.has(message)
      ? 'Pass every value that it names, of the type that it names'
      : 'Mend its ICU syntax';
    const detail = isBacklotError(error) ? `${error.message}.` : `${remedy}. (${messageOf(error)})`;
    const problem = `Cannot format "${message}" in ${locale}. ${detail}`;
    const standIn = editorTexts?.recover({message, values, problem}, compileMessage);
    if (standIn === undefined) throw backlotError('ERR_MESSAGE', problem);
    return standIn;
  }
}
