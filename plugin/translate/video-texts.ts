// The keys that a render reads by itself, with no marker.
import {isBacklotError} from '../../runtime/errors.js';
import type {Warn} from '../warn.js';
import type {Dictionaries} from './dictionaries.js';
import {textIn} from './dictionary.js';
import type {DictionaryFile} from './dictionary-files.js';

const NOTES = {
  title: "The video's title. YouTube takes 100 characters at most.",
  description: "The video's description, which is shown under it.",
};

type Field = keyof typeof NOTES;

/** With a note for translators. */
export function videoKeysOf({options}: Dictionaries): {field: Field; key: string; note: string}[] {
  return (Object.keys(NOTES) as Field[]).map(field => ({
    field,
    key: `video${options.keyPartSeparator}${field}`,
    note: NOTES[field],
  }));
}

/** One that the locale lacks is the default locale's. */
export function videoTextsIn(
  dictionaries: Dictionaries,
  locale: string,
  warn: Warn,
): Partial<Record<Field, string>> {
  const {defaultLocale} = dictionaries;
  const find = (files: DictionaryFile[], key: string): string | undefined => {
    for (const file of files) {
      try {
        const text = textIn([dictionaries.open(file)], key);
        if (text) return text;
      } catch (error) {
        // A project with no marker renders whatever lies in its folder of locales.
        if (!isBacklotError(error)) throw error;
        if (file.isOwn) warn(`No title or description is read from it: ${error.message}`);
      }
    }
    return undefined;
  };
  const texts = videoKeysOf(dictionaries).map(({field, key}) => {
    const own = find(dictionaries.filesFor(locale), key);
    const text = own ?? find(dictionaries.filesFor(defaultLocale), key);
    if (text && !own && !dictionaries.isUntranslatable(key))
      warn(`"${key}" is missing in ${locale}, so its video gets that of ${defaultLocale}.`);
    return [field, text] as const;
  });
  return Object.fromEntries(texts);
}
