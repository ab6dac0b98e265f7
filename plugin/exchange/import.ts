// Merges translators' files into the dictionaries.
import {backlotError} from '../../runtime/errors.js';
import type {Replacement} from '../files/editable-file.js';
import {bilingualFormatOf, type NewUnit, type Unit} from '../translate/bilingual/units.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import type {Dictionary} from '../translate/dictionary.js';
import {TranslationRecords} from '../translate/translation-records.js';
import type {Warn} from '../warn.js';
import {destinationOf, mergeInto, type Destination} from './destinations.js';
import {localeNamed, openOwn, openSources} from './source-texts.js';
import {localeOfFile, partFor, readTranslatorFile, type TranslatorFile} from './translator-file.js';
import {judge, type ProblemKind, type Verdict} from './verdict.js';

export interface ImportOptions {
  paths: string[];
  /** Beats what the files say. */
  locale?: string;
  /** Takes entries that are marked as not finished too. */
  unfinished?: boolean;
}

export interface Change {
  locale: string;
  key: string;
  dictionary: string;
  /** Absent for a new translation. */
  previous?: string;
  text: string;
}

/** An entry that is left, and why. */
export interface Problem {
  kind: ProblemKind;
  locale: string;
  key: string;
  file: string;
  line: number;
  message: string;
  /** Present on what is listed but does not fail the import. */
  warning?: true;
}

export interface Import {
  changes: Change[];
  problems: Problem[];
  unchanged: number;
  empty: number;
  /** For `replaceFiles`. */
  files: Replacement[];
}

interface Judged {
  verdict: Verdict;
  file: string;
  line: number;
  text: string;
}

/** Writes nothing. It throws if any file cannot be read or any dictionary cannot be changed. */
export function planImport(dictionaries: Dictionaries, options: ImportOptions, warn: Warn): Import {
  const sources = openSources(dictionaries);
  const byLocale = new Map<string, TranslatorFile[]>();
  for (const path of new Set(options.paths)) {
    const parts = readTranslatorFile(path, dictionaries, warn);
    if (!parts.some(({units}) => units.length))
      throw backlotError(
        'ERR_INVALID_INPUT',
        `${parts[0]!.name} has no entries. Ask for it again.`,
      );
    const chosen = options.locale && localeNamed(options.locale, dictionaries);
    for (const file of chosen ? [partFor(parts, chosen)] : parts) {
      const locale = chosen || localeOfFile(file, dictionaries);
      const units = options.unfinished ? file.units.map(asFinished) : file.units;
      byLocale.set(locale, [...(byLocale.get(locale) ?? []), {...file, units}]);
    }
  }

  const result: Import = {changes: [], problems: [], unchanged: 0, empty: 0, files: []};
  const records = new TranslationRecords(dictionaries);
  for (const [locale, files] of byLocale) {
    const own = openOwn(dictionaries, locale);
    const stale = new Set(records.stale().flatMap(old => (old.locale === locale ? old.key : [])));
    const merges = new Map<string, {destination: Destination; units: NewUnit[]}>();
    for (const {verdict, file, line} of judgeAll(files, sources, own)) {
      const {key} = verdict;
      // The translator has seen today's source, even if the text stays as it was.
      if ('source' in verdict && records.exist && (verdict.kind === 'taken' || stale.has(key)))
        records.set(locale, key, {source: verdict.source.text, text: verdict.text});
      if ('problem' in verdict) {
        const {kind, problem} = verdict;
        const message = `${JSON.stringify(key)} at ${file}:${line} ${problem}.`;
        const warning = kind === 'fuzzy' || undefined;
        result.problems.push({kind, locale, key, file, line, message, warning});
      } else if (verdict.kind === 'taken') {
        const {text, previous, source} = verdict;
        const destination = destinationOf(key, source.dictionary, locale, own, dictionaries);
        const {path} = destination.file;
        // In these formats an empty text means "not translated".
        if (!text && bilingualFormatOf(path)) continue;
        if (!merges.has(path)) merges.set(path, {destination, units: []});
        merges.get(path)!.units.push({key, text, source: source.text});
        result.changes.push({locale, key, dictionary: dictionaries.nameOf(path), previous, text});
      } else {
        result[verdict.kind]++;
      }
    }
    for (const {destination, units} of merges.values())
      result.files.push(mergeInto(destination, units, dictionaries));
  }
  result.files.push(...records.replacements());
  return result;
}

/** Half a text is never taken. */
function asFinished(unit: Unit): Unit {
  return unit.isPartial ? unit : {...unit, draft: undefined};
}

/** A key that comes twice with one text counts once. With two texts, neither is taken. */
function judgeAll(files: TranslatorFile[], sources: Dictionary[], own: Dictionary[]): Judged[] {
  const all = files.flatMap(file =>
    file.units.map(unit => {
      const {line, text} = unit;
      return {verdict: judge(unit, file, sources, own), file: file.name, line, text};
    }),
  );
  const rivals = new Map<string, Judged[]>();
  for (const judged of all) {
    const {kind, key} = judged.verdict;
    if (kind === 'taken' && !rivals.get(key)?.push(judged)) rivals.set(key, [judged]);
  }
  return all.flatMap((judged): Judged | [] => {
    const {kind, key} = judged.verdict;
    if (kind !== 'taken') return judged;
    const other = rivals.get(key)!.find(({text}) => text !== judged.text);
    if (!other) return rivals.get(key)![0] === judged ? judged : [];
    const problem = `has another text at ${other.file}:${other.line}. Keep one of them`;
    return {...judged, verdict: {kind: 'duplicate', key, problem}};
  });
}
