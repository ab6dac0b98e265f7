// Lays the narration file out for people: a few rows for each line, with all its words in one.
import type {Replacement} from '../files/editable-file.js';
import {NARRATION_VERSION, type NarrationRecording} from './narration-file.js';

export function narrationReplacement(
  path: string,
  name: string,
  {recordings, ...notes}: {recordings: NarrationRecording[]},
): Replacement {
  const file = {
    version: NARRATION_VERSION,
    ...notes,
    recordings: recordings.map(({locale, audio, lines, skipped, ...notes}) => ({
      locale,
      audio,
      ...notes,
      lines: lines.map(({key, text, start, end, words, ...notes}) => ({
        key,
        text,
        start: rounded(start),
        end: Math.max(rounded(end), rounded(start + 0.002)),
        ...notes,
        words: words?.map(([text, start, end]) => [text, rounded(start), rounded(end)]),
      })),
      skipped: skipped?.length ? skipped.map(line => ({...line, at: rounded(line.at)})) : undefined,
    })),
  };
  // No string holds a line break, so the indentation finds each list of words.
  const text = JSON.stringify(file, null, 2).replace(/^ {10}"words": \[\n[^]*?\n {10}\]/gm, words =>
    words.replace(/,\n */g, ', ').replace(/\n */g, ''),
  );
  return {path, name, bytes: Buffer.from(`${text}\n`)};
}

function rounded(seconds: number): number {
  return Math.round(seconds * 1000) / 1000;
}
