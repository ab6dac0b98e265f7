// The texts that there are to translate, and what each locale has for them.
import {backlotError} from '../../runtime/errors.js';
import {bilingualFormatOf} from '../translate/bilingual/units.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import type {Dictionary} from '../translate/dictionary.js';
import type {Entry} from '../translate/entries.js';
import type {KeyUse} from '../translate/key-uses.js';
import {toLocaleTag} from '../translate/locale-tags.js';

export interface SourceText {
  key: string;
  text: string;
  entry: Entry;
  dictionary: Dictionary;
}

/** The default locale's dictionaries. */
export function openSources(dictionaries: Dictionaries): Dictionary[] {
  if (!dictionaries.isOn) {
    throw backlotError(
      'ERR_LOCALE',
      'With translate: false there is nothing to translate. Remove that option.',
    );
  }
  if (!dictionaries.fallbacks.length) dictionaries.checkLocale(dictionaries.defaultLocale);
  return dictionaries.originals.map(file => dictionaries.open(file));
}

/** Without its parents' dictionaries, whose texts a translator would otherwise copy into it. */
export function openOwn(dictionaries: Dictionaries, locale: string): Dictionary[] {
  return (dictionaries.locales.includes(locale) ? dictionaries.filesFor(locale) : [])
    .filter(file => file.locale === locale)
    .map(file => dictionaries.open(file));
}

export function findSourceText(sources: Dictionary[], key: string): SourceText | undefined {
  for (const dictionary of sources) {
    const entry = dictionary.get(key);
    if (entry?.text !== undefined) return {key, text: entry.text, entry, dictionary};
  }
  return undefined;
}

/** In the dictionaries' order. */
export function listSourceTexts(
  sources: Dictionary[],
  usesByKey: Map<string, KeyUse[]>,
): (SourceText & {uses: KeyUse[]})[] {
  // A marker may reach a text by any of its keys.
  const used = new Map<Dictionary, Map<string, string[]>>(sources.map(one => [one, new Map()]));
  for (const key of usesByKey.keys()) {
    const found = findSourceText(sources, key);
    if (!found) continue;
    const keys = used.get(found.dictionary)!;
    keys.set(found.entry.writtenKey, [...(keys.get(found.entry.writtenKey) ?? []), key]);
  }
  const hasOwn = sources.some(({file}) => file.isOwn);

  return sources.flatMap(dictionary =>
    dictionary.list().flatMap(([listed, {writtenKey}]) => {
      const keys = used.get(dictionary)!.get(writtenKey) ?? [];
      // Beside our own file, another tool's may be there for that tool alone.
      if (hasOwn && !dictionary.file.isOwn && !keys.length) return [];
      // Which field of a PO or XLIFF file holds the key is a guess, and a marker settles it.
      let key = bilingualFormatOf(dictionary.file.path) ? (keys[0] ?? listed) : listed;
      if (findSourceText(sources, key)?.dictionary !== dictionary) key = keys[0] ?? key;
      const found = findSourceText(sources, key);
      if (found?.dictionary !== dictionary) return [];
      return {...found, uses: keys.flatMap(key => usesByKey.get(key)!)};
    }),
  );
}

/** The locale's usual spelling. It need not have a dictionary. */
export function localeNamed(name: string, {locales}: Dictionaries): string {
  const locale = locales.includes(name) ? name : toLocaleTag(name);
  if (locale) return locale;
  throw backlotError('ERR_LOCALE', `"${name}" is no locale. Write a tag such as de or pt-BR.`);
}
