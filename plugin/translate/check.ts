// Compares the keys that the sources use with every locale's dictionary.
import {isBacklotError, messageOf} from '../../runtime/errors.js';
import {bilingualFormatOf} from './bilingual/units.js';
import type {Dictionaries} from './dictionaries.js';
import {textIn, type Dictionary} from './dictionary.js';
import type {DictionaryFile} from './dictionary-files.js';
import {describeCut, describeEmpty} from './doubtful-texts.js';
import {placeholdersOf} from './icu.js';
import {findKeyUses, type KeyUse} from './key-uses.js';
import {suggestOptOut} from './opt-out.js';
import {TranslationRecords} from './translation-records.js';
import {videoKeysOf} from './video-texts.js';

export interface Finding {
  kind: 'cut' | 'empty' | 'error' | 'missing' | 'placeholders' | 'stale' | 'unused';
  locale?: string;
  key?: string;
  message: string;
  /** Present on what is listed but does not fail the check. */
  warning?: true;
}

/** `listOtherUses` gives the keys that are used without a marker. */
export function checkTranslations(
  dictionaries: Dictionaries,
  paths: string[],
  listOtherUses = (): {key: string; use: KeyUse}[] => [],
): Finding[] {
  if (!dictionaries.isOn) return [];
  const findings: Finding[] = [];

  const errors = new Set<string>();

  /** A broken file is one finding, and the check goes on. */
  function attempt<T>(about: Pick<Finding, 'locale' | 'warning'>, step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!isBacklotError(error)) throw error;
      const message = messageOf(suggestOptOut(error, dictionaries));
      if (!errors.has(message)) findings.push({kind: 'error', ...about, message});
      errors.add(message);
      return undefined;
    }
  }

  const uses = findKeyUses(dictionaries, paths, step => attempt({}, step));
  for (const {key, use} of attempt({}, listOtherUses) ?? [])
    uses.set(key, [...(uses.get(key) ?? []), use]);

  const {defaultLocale, locales, ownLocales} = dictionaries;
  // Beside our own files, or with no marker, another tool's files may be there for that tool alone.
  const mayBeUnrelated = ownLocales.length > 0 || !uses.size;
  const about = (
    locale: string,
    {isOwn, path}: DictionaryFile,
  ): Pick<Finding, 'locale' | 'warning'> => {
    const isDoubtful = bilingualFormatOf(path) ? !uses.size : mayBeUnrelated && !isOwn;
    return isDoubtful ? {locale, warning: true} : {locale};
  };
  const open = (locale: string): Dictionary[] =>
    dictionaries
      .filesFor(locale)
      .flatMap(file => attempt(about(file.locale, file), () => dictionaries.open(file)) ?? []);

  if (uses.size) attempt({locale: defaultLocale}, () => dictionaries.checkLocale(defaultLocale));
  const reference = open(defaultLocale);
  const videoKeys = videoKeysOf(dictionaries).map(({key}) => key);
  const places = new Map([...uses].map(([key, [use]]) => [key, `at ${use!.file}:${use!.line}`]));
  for (const key of videoKeys)
    if (!places.has(key) && textIn(reference, key)) places.set(key, "in the video's tags");
  const used = new Set([...uses.keys(), ...videoKeys]);
  for (const locale of locales) {
    const files = dictionaries.filesFor(locale);
    const chain = open(locale);
    // A key may be in a file that cannot be read.
    for (const [key, place] of chain.length === files.length ? places : []) {
      if (textIn(chain, key) === undefined && !dictionaries.isUntranslatable(key))
        findings.push({
          kind: 'missing',
          key,
          message: `"${key}" is used ${place}`,
          ...about(locale, files[0]!),
          // A render takes the default locale's title, and goes on.
          ...(!uses.has(key) && {warning: true}),
        });
    }
    for (const dictionary of chain.filter(({file}) => file.locale === locale)) {
      for (const finding of checkTexts(dictionary, reference, used))
        findings.push({...finding, ...about(locale, dictionary.file)});
    }
  }
  for (const {locale, key, source} of attempt({}, () =>
    new TranslationRecords(dictionaries).stale(),
  ) ?? []) {
    const message = `"${key}" translates ${JSON.stringify(source)}, which is now ${JSON.stringify(textIn(reference, key))}`;
    findings.push({kind: 'stale', locale, key, message});
  }
  return findings;
}

function* checkTexts(
  dictionary: Dictionary,
  reference: Dictionary[],
  used: Set<string>,
): Generator<Finding> {
  const byWrittenKey = new Map(dictionary.list().map(pair => [pair[1].writtenKey, pair]));
  // A marker may use another of an entry's keys, or one that is not listed, such as a description.
  for (const key of used) {
    const entry = dictionary.get(key);
    if (entry) byWrittenKey.set(entry.writtenKey, [key, entry]);
  }
  for (const [key, entry] of byWrittenKey.values()) {
    const cut = describeCut(key, entry, dictionary);
    if (cut) yield {kind: 'cut', key, message: cut, warning: true};
    if (entry.text === undefined) continue;

    const where = (): string => `"${key}" at ${dictionary.placeOf(entry)}`;
    if (!used.has(key)) yield {kind: 'unused', key, message: where()};
    const model = reference.find(other => other.get(key)?.text !== undefined);
    const modelText = model?.get(key)!.text;
    const empty = describeEmpty(key, entry, dictionary, () => modelText);
    if (empty) yield {kind: 'empty', key, message: empty, warning: true};
    const problem = comparePlaceholders(entry.text, modelText, model?.name);
    if (problem) yield {kind: 'placeholders', key, message: `${where()} ${problem}`};
  }
}

/** What is wrong with a text's placeholders, to follow its key in a message. */
export function comparePlaceholders(
  text: string,
  model: string | undefined,
  modelName = '',
): string | undefined {
  const expected = model === undefined ? undefined : placeholdersOf(model);
  // A translation may add markup to a text that has none, as for an HTML page.
  const isTag = (name: string): boolean => name.startsWith('<');
  const actual = placeholdersOf(text)?.filter(name => !isTag(name) || expected?.some(isTag));
  // Plain text may hold braces, so only something meant as a message counts as a broken one.
  if (!actual)
    return expected?.length || /\{\s*\w+\s*,\s*(plural|select)/.test(text)
      ? 'is not a valid ICU message'
      : undefined;
  if (!expected || actual.join() === expected.join()) return undefined;
  const list = (names: string[]): string => names.join(' ') || 'no placeholders';
  return `has ${list(actual)}, but ${modelName} has ${list(expected)}`;
}
