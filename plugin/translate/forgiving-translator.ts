// Translates for the editor, where a fault in a dictionary must not stop the scene.
import {isBacklotError} from '../../runtime/errors.js';
import type {Formattable, StandIn} from '../../runtime/i18n/editor-texts.js';
import type {Expression} from './expression.js';
import {Translator} from './translator.js';

const DICTIONARY_FAULTS = [
  'ERR_DICTIONARY',
  'ERR_LOCALE',
  'ERR_MISSING_KEY',
  'ERR_NOT_TEXT',
] as const;

/** Gives the default locale's text in place of a faulty one, or else the key. */
export class ForgivingTranslator extends Translator {
  readonly standIns: StandIn[] = [];
  readonly formattables: Formattable[] = [];

  override evaluate(expression: Expression): string {
    try {
      const text = super.evaluate(expression);
      if (/[{<]/.test(text)) this.#noteFormattable(expression, text);
      return text;
    } catch (error) {
      if (!isBacklotError(error, ...DICTIONARY_FAULTS)) throw error;
      const text = this.#inDefaultLocale(expression) ?? expression.key;
      this.standIns.push({text, problem: error.message});
      return text;
    }
  }

  #noteFormattable(expression: Expression, text: string): void {
    const {dictionaries, locale} = this;
    const key = this.keyOf(expression);
    if (key === undefined) return;
    for (const file of [...dictionaries.filesFor(locale), ...dictionaries.fallbacks]) {
      const dictionary = dictionaries.open(file);
      const entry = dictionary.get(key);
      if (entry?.text === undefined) continue;
      const place = `"${key}" at ${dictionary.placeOf(entry)}`;
      this.formattables.push({text, place, fallback: this.#inDefaultLocale(expression) ?? text});
      return;
    }
  }

  #inDefaultLocale(expression: Expression): string | undefined {
    const {dictionaries} = this;
    try {
      return new Translator(dictionaries, () => {}, dictionaries.defaultLocale).evaluate(
        expression,
      );
    } catch (error) {
      if (isBacklotError(error, ...DICTIONARY_FAULTS)) return undefined;
      throw error;
    }
  }
}
