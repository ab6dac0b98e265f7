// Writes a file for each locale's translator.
import {join} from 'node:path';
import {backlotError, isBacklotError} from '../../runtime/errors.js';
import {replaceFiles} from '../files/editable-file.js';
import {narratedKeys} from '../narration/narrated-keys.js';
import {canonicalPath} from '../paths.js';
import type {NewUnit} from '../translate/bilingual/units.js';
import {writePo} from '../translate/bilingual/write-po.js';
import {writeXliff} from '../translate/bilingual/write-xliff.js';
import {commentsOf} from '../translate/comments.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {textIn} from '../translate/dictionary.js';
import {describeCut} from '../translate/doubtful-texts.js';
import {findKeyUses} from '../translate/key-uses.js';
import {TranslationRecords} from '../translate/translation-records.js';
import {videoKeysOf} from '../translate/video-texts.js';
import type {Warn} from '../warn.js';
import {writeCsv} from './csv.js';
import {listSourceTexts, localeNamed, openOwn, openSources} from './source-texts.js';
import {describeUnimported, keepReceipts} from './unimported-work.js';

const FORMATS = {
  xliff: {extension: '.xlf', write: writeXliff},
  po: {extension: '.po', write: writePo},
  csv: {extension: '.csv', write: writeCsv},
};

export interface ExportOptions {
  format: keyof typeof FORMATS;
  /** `all` stands for every locale that has a dictionary, but the default one. */
  locales: string[];
  folder: string;
  /** Whether to write over translations that were never imported. */
  force: boolean;
  /** The paths of the project's sources. */
  sources: string[];
  /** The paths of the Motion Canvas projects, whose narration is described for the translator. */
  projects?: string[];
  /** A folder that may be lost, for noting what was written. */
  receipts: string;
}

export interface ExportedFile {
  locale: string;
  file: string;
  texts: number;
  untranslated: number;
}

/** Writes all the files or none. */
export function exportTexts(
  dictionaries: Dictionaries,
  options: ExportOptions,
  warn: Warn,
): ExportedFile[] {
  const {extension, write} = FORMATS[options.format];
  const originals = listOriginals(dictionaries, options, warn);
  const records = new TranslationRecords(dictionaries);
  const allStale = records.stale();
  const files = chooseLocales(dictionaries, options.locales).map(locale => {
    const own = openOwn(dictionaries, locale);
    const stale = new Map(allStale.filter(old => old.locale === locale).map(old => [old.key, old]));
    const units = originals.map(unit => {
      const old = stale.get(unit.key);
      const text = textIn(own, unit.key) ?? '';
      if (!old && records.get(locale, unit.key)?.machine)
        return {
          ...unit,
          text,
          isMachine: true,
          comment: joinNotes(unit.comment, 'Machine translation.'),
        };
      if (!old) return {...unit, text};
      // Left empty, so that every tool counts it as work, and an untouched file confirms nothing.
      const note = `The source has changed. It was ${JSON.stringify(old.source)}, translated as ${JSON.stringify(old.text)}.`;
      return {...unit, text: '', comment: joinNotes(unit.comment, note)};
    });
    const path = join(options.folder, locale + extension);
    const bytes = Buffer.from(write(units, {sourceLocale: dictionaries.defaultLocale, locale}));
    return {locale, units, path, name: dictionaries.nameOf(path), bytes};
  });

  const obstacles = files.flatMap(({path, name, locale}) => {
    if (dictionaries.paths.map(canonicalPath).includes(canonicalPath(path)))
      return `${name} is a dictionary. Send it as it is, or choose another folder with --out.`;
    const work = !options.force && describeUnimported(path, locale, dictionaries, options.receipts);
    return work ? `${name} ${work}. Import it first, or write over it with --force.` : [];
  });
  if (obstacles.length)
    throw backlotError('ERR_INVALID_INPUT', [...obstacles, 'Nothing was written.'].join('\n'));

  replaceFiles(files);
  keepReceipts(options.receipts, files);
  return files.map(({locale, name, units}) => ({
    locale,
    file: name,
    texts: units.length,
    untranslated: units.filter(({source, text}) => source?.trim() && !text.trim()).length,
  }));
}

export function listOriginals(
  dictionaries: Dictionaries,
  {sources: paths, projects = []}: Pick<ExportOptions, 'sources' | 'projects'>,
  warn: Warn,
): Omit<NewUnit, 'text'>[] {
  const sources = openSources(dictionaries);
  const uses = findKeyUses(dictionaries, paths, step => {
    try {
      step();
    } catch (error) {
      // A source that is being worked on costs the translator only a hint.
      if (!isBacklotError(error)) throw error;
      warn(error.message);
    }
  });
  const narrated = narratedKeys(dictionaries, projects);
  for (const {key, use} of narrated) uses.set(key, [...(uses.get(key) ?? []), use]);
  const notes = new Map(
    [...narrated, ...videoKeysOf(dictionaries)].map(({key, note}) => [key, note]),
  );
  const {keyPartSeparator} = dictionaries.options;
  const comments = new Map(sources.map(one => [one, commentsOf(one, keyPartSeparator)]));
  const texts = listSourceTexts(sources, uses);
  if (!texts.length) {
    throw backlotError(
      'ERR_DICTIONARY',
      `${sources[0]!.name} has no texts. Run "motion-backlot extract --write" first.`,
    );
  }
  const wanted = texts.filter(({key}) => !dictionaries.isUntranslatable(key));
  return wanted.map(({key, text, entry, dictionary, uses}) => {
    const cut = describeCut(key, entry, dictionary);
    if (cut) warn(cut);
    return {
      key,
      source: text,
      comment: joinNotes(comments.get(dictionary)!(entry), notes.get(key)),
      uses,
    };
  });
}

function joinNotes(...notes: (string | undefined)[]): string {
  return notes.filter(Boolean).join('\n');
}

export function chooseLocales(dictionaries: Dictionaries, names: string[]): string[] {
  const {locales, defaultLocale} = dictionaries;
  const chosen = names.flatMap(name =>
    name === 'all'
      ? locales.filter(locale => locale !== defaultLocale)
      : localeNamed(name, dictionaries),
  );
  if (chosen.length) return [...new Set(chosen)];
  throw backlotError(
    'ERR_LOCALE',
    `The only locale so far is "${defaultLocale}". Name those to translate into, as in --locale de,fr.`,
  );
}
