// Which texts a locale lacks, and what a translator would want to know about them.
import {listOriginals} from '../exchange/export.js';
import {openOwn} from '../exchange/source-texts.js';
import {narrationPathOf, readNarration} from '../narration/narration-file.js';
import type {TranslatorText} from '../option-types.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {textIn} from '../translate/dictionary.js';
import type {StaleText, TranslationRecords} from '../translate/translation-records.js';
import type {Warn} from '../warn.js';

// How much longer than its source a text on screen can usually be.
const USUAL_ROOM = 1.3;
const MOST_CONTEXT = 60;

export interface Original extends TranslatorText {
  /** The files that use it. */
  files: string[];
}

export interface Wanted extends Original {
  /** What the locale has now. */
  own?: string;
}

export interface Work {
  wanted: Wanted[];
  /** A person's texts whose source has changed. */
  stale: string[];
}

interface Searching {
  dictionaries: Dictionaries;
  records: TranslationRecords;
  /** Of every locale. */
  allStale: StaleText[];
  force: boolean;
}

export interface ProjectFiles {
  sources: string[];
  projects: string[];
}

/** In the dictionaries' order, without those that are marked "do not translate". */
export function describeOriginals(
  dictionaries: Dictionaries,
  files: ProjectFiles,
  warn: Warn,
): Original[] {
  const originals = listOriginals(dictionaries, files, warn).map(
    ({key, source = '', comment, uses = []}): Original => ({
      key,
      text: source,
      ...(comment && {comment}),
      room: Math.ceil([...source].length * USUAL_ROOM),
      files: [...new Set(uses.map(({file}) => file))],
    }),
  );
  const byKey = new Map(originals.map(original => [original.key, original]));
  for (const path of files.projects.map(narrationPathOf)) {
    const recording = readNarration(path, dictionaries.nameOf(path))?.recordings.find(
      ({locale}) => locale === dictionaries.defaultLocale,
    );
    const lines = recording?.lines.toSorted((a, b) => a.start - b.start) ?? [];
    for (const [at, {key, start, end}] of lines.entries()) {
      const original = byKey.get(key);
      if (!original) continue;
      const [before, after] = [lines[at - 1], lines[at + 1]].map(
        line => line && byKey.get(line.key)?.text,
      );
      // It may use the pause after it.
      const room = Math.floor(
        ([...original.text].length * ((lines[at + 1]?.start ?? end) - start)) / (end - start),
      );
      Object.assign(original, {room, files: []}, before && {before}, after && {after});
    }
  }
  return originals;
}

/** `force` takes a person's stale texts too. Their others are noted in `records`, so that a later change of the source shows. */
export function findWork(
  originals: Original[],
  locale: string,
  {dictionaries, records, allStale, force}: Searching,
): Work {
  const own = openOwn(dictionaries, locale);
  // A regional locale needs no copy of what its parent has, unless that is the source itself.
  const parents = dictionaries
    .filesFor(locale)
    .filter(file => file.locale !== locale)
    .map(file => dictionaries.open(file));
  const stale = new Map(allStale.filter(old => old.locale === locale).map(old => [old.key, old]));
  const work: Work = {wanted: [], stale: []};
  for (const original of originals) {
    const {key} = original;
    const text = textIn(own, key);
    if (text === undefined) {
      if (textIn(parents, key) === undefined) work.wanted.push(original);
    } else if (!stale.has(key)) {
      if (!records.get(locale, key)) records.set(locale, key, {source: original.text, text});
    } else if (force || stale.get(key)!.machine) {
      work.wanted.push({...original, own: text});
    } else {
      records.set(locale, key, {source: stale.get(key)!.source, text});
      work.stale.push(key);
    }
  }
  return work;
}

/** Gives a function that gives the other texts of the same files as a batch's. */
export function contextAmong(originals: Original[]): (batch: Original[]) => string[] {
  const byFile = new Map<string, Original[]>();
  for (const original of originals)
    for (const file of original.files)
      if (!byFile.get(file)?.push(original)) byFile.set(file, [original]);
  return batch => {
    const keys = new Set(batch.map(({key}) => key));
    const near = [...new Set(batch.flatMap(({files}) => files))].flatMap(file =>
      byFile.get(file)!.slice(0, MOST_CONTEXT + keys.size),
    );
    return [...new Set(near.flatMap(({key, text}) => (keys.has(key) ? [] : text)))].slice(
      0,
      MOST_CONTEXT,
    );
  };
}
