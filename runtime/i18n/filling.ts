import {backlotError, isBacklotError, messageOf} from '../errors.js';
import {editorTexts, locale} from './backlot.slot.js';
import type {Compile} from './editor-texts.js';

// Signals format on every frame, and parsing is most of the cost.
const MOST_KEPT = 1000;

/** Fills messages in the active locale. It keeps them parsed, and explains their errors. */
export function filling<Values, Result>(
  compile: Compile<Values, Result>,
): (message: string, values: Values) => Result | string {
  const parsed = new Map<string, (values: Values) => Result>();
  return (message, values) => {
    try {
      if (!parsed.has(message)) {
        if (parsed.size >= MOST_KEPT) parsed.clear();
        parsed.set(message, compile(message, locale));
      }
      const result = parsed.get(message)!(values);
      editorTexts?.noteFormatted(message, result);
      return result;
    } catch (error) {
      const remedy = parsed.has(message)
        ? 'Pass every value that it names, of the type that it names'
        : 'Mend its ICU syntax';
      const detail = isBacklotError(error)
        ? `${error.message}.`
        : `${remedy}. (${messageOf(error)})`;
      const problem = `Cannot format "${message}" in ${locale}. ${detail}`;
      const standIn = editorTexts?.recover({message, values, problem}, compile);
      if (standIn === undefined) throw backlotError('ERR_MESSAGE', problem);
      return standIn;
    }
  };
}
