// The keys that narration files use, as markers do in sources.
import {lineFinder} from '../files/position.js';
import {readTextFile} from '../files/text-file.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import type {KeyUse} from '../translate/key-uses.js';
import {keyedLinesOf, narrationPathOf, readNarration} from './narration-file.js';

export interface NarratedKey {
  key: string;
  use: KeyUse;
  /** For translators. */
  note: string;
}

/** In the order in which they are spoken. */
export function narratedKeys(dictionaries: Dictionaries, projectPaths: string[]): NarratedKey[] {
  return projectPaths.map(narrationPathOf).flatMap(path => {
    const name = dictionaries.nameOf(path);
    const original = readNarration(path, name)?.recordings.find(
      ({locale}) => locale === dictionaries.defaultLocale,
    );
    if (!original) return [];
    const source = readTextFile(path, {name, code: 'ERR_INVALID_INPUT', maxMegabytes: Infinity});
    const lineAt = lineFinder(source);
    const places = [...source.matchAll(/"key"\s*:\s*"([^"]*)"/g)].reverse();
    const offsets = new Map(places.map(({1: key, index}) => [key, index]));
    const spoken = original.lines.toSorted((a, b) => a.start - b.start);
    const notes = new Map(
      spoken.map(({key, start, end}, at) => [
        key,
        `Narration, line ${at + 1} of ${spoken.length}. It is spoken in ${(end - start).toFixed(1)} s.`,
      ]),
    );
    return keyedLinesOf(original).map(({key}) => ({
      key,
      use: {file: name, line: lineAt(offsets.get(key) ?? 0)},
      note: notes.get(key) ?? 'Narration that the recording leaves out.',
    }));
  });
}
