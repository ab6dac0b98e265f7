// Reads SRT, WebVTT and SBV. They differ only in how a cue's times are written, and files mix them up.
import {fileError, type TextOptions} from '../../files/text-file.js';
import type {Warn} from '../../warn.js';
import type {Cue} from '../timed-lines.js';
import {withoutMarkup} from './markup.js';
import {jointOf} from './sentences.js';
import {spokenRows} from './unspoken.js';

const TIME = String.raw`(?:\d+:)?[0-5]?\d:[0-5]\d(?:[.,]\d{1,3})?`;
const TIMES = new RegExp(
  String.raw`^\s*(${TIME})\s*(?:-{1,3}>\s*(${TIME})(?:\s.*)?|,\s*(${TIME})\s*)$`,
);
const MEANT_AS_TIMES = /^\s*-?\d+:\d\S*\s*-+>|-->\s*-?\d+:\d|^\s*\d+:\d+:\d+[.,]\d/;
const WORD_TIME = new RegExp(`<(${TIME})>`);

interface WrittenCue {
  line: number;
  start: number;
  end: number;
  rows: string[];
}

export function looksLikeCaptions(text: string): boolean {
  return /^\s*WEBVTT/.test(text) || text.split('\n', 20).some(row => TIMES.test(row));
}

/** In order, and with no overlap. */
export function readCaptions(text: string, file: TextOptions, warn: Warn): Cue[] {
  const cues = withoutRolling(parse(text, file).sort((a, b) => a.start - b.start));
  const timed = cues.flatMap(({rows}) => rows);
  const spoken = spokenRows(
    timed.map(row => withoutMarkup(row.replace(new RegExp(WORD_TIME, 'g'), ''))),
    file.name,
    warn,
  );
  const result: Cue[] = [];
  let [next, voice] = [0, ''];
  for (const {start, end, rows} of cues) {
    for (const row of rows) {
      const {text, isTurn} = spoken[next++]!;
      const speaker = /<v[.\s]([^>]*)>/.exec(row)?.[1] ?? voice;
      const beginsAnew = isTurn || speaker !== voice;
      voice = speaker;
      if (!text) continue;
      const last = result.at(-1);
      if (last?.start !== start)
        result.push({start, end, text: beginsAnew ? `\n${text}` : text, wordStarts: []});
      else last.text += (beginsAnew ? '\n' : jointOf(last.text, text)) + text;
      const cue = result.at(-1)!;
      cue.end = Math.max(cue.end, end);
      cue.wordStarts!.push(...wordStartsIn(row, text, cue.text.length));
    }
  }
  return result.map((cue, at) => ({
    ...cue,
    end: Math.min(cue.end, result[at + 1]?.start ?? Infinity),
  }));
}

function parse(text: string, file: TextOptions): WrittenCue[] {
  const rows = text.split('\n');
  const cues: WrittenCue[] = [];
  let isInNote = false;
  for (const [at, row] of rows.entries()) {
    const [, from, to, sbvTo] = TIMES.exec(row) ?? [];
    const opensBlock = !rows[at - 1]?.trim();
    if (opensBlock) isInNote = /^(NOTE|STYLE|REGION|WEBVTT)(\s|$)/.test(row);
    if (from) {
      const [start, end] = [secondsOf(from), secondsOf((to ?? sbvTo)!)];
      if (end < start)
        throw fileError(file, at + 1, 'This cue ends before it starts. Correct its times.');
      cues.push({line: at + 1, start, end, rows: []});
      isInNote = false;
    } else if (!isInNote && row.trim()) {
      if (MEANT_AS_TIMES.test(row))
        throw fileError(
          file,
          at + 1,
          `These times cannot be read. Write them as 00:01:02,500 --> 00:01:04,000.`,
        );
      const isNumber = /^\s*\d+\s*$/.test(row);
      const hasText = !!cues.at(-1)?.rows.length;
      const following = rows.slice(at + 1, at + 4).find(row => row.trim()) ?? '';
      const isName = opensBlock && /-->/.test(rows[at + 1] ?? '') && rows[at - 1] === '';
      if (isName || (isNumber && (hasText || !cues.length || opensBlock) && /->/.test(following)))
        continue;
      if (isNumber && opensBlock && hasText)
        throw fileError(file, at + 1, 'This cue has no times. Add them, or delete the cue.');
      cues.at(-1)?.rows.push(row.trim());
    }
  }
  if (!cues.length)
    throw fileError(
      file,
      1,
      'There are no cues here. Save captions as SRT, WebVTT or SBV, and a script as .txt.',
    );
  return cues;
}

/** YouTube shows each row twice: as it is spoken, and then above the next. */
function withoutRolling(cues: WrittenCue[]): WrittenCue[] {
  const plain = (row = ''): string => row.replace(/<[^<>]*>/g, '').trim();
  const repeats = (cue: WrittenCue, at: number): boolean =>
    at > 0 && cue.rows.length > 0 && plain(cue.rows[0]) === plain(cues[at - 1]!.rows.at(-1));
  const isRolling =
    cues.filter((cue, at) => cue.rows.length > 1 && repeats(cue, at)).length >= cues.length / 5;
  return cues.flatMap((cue, at) => {
    const isCopy =
      cue.start === cues[at - 1]?.start && cue.rows.join() === cues[at - 1]!.rows.join();
    if (isCopy) return [];
    return isRolling && repeats(cue, at) ? {...cue, rows: cue.rows.slice(1)} : cue;
  });
}

/** WebVTT's `<00:01.500>` before a word. The row's `text` ends at index `end` of its cue. */
function wordStartsIn(row: string, text: string, end: number): [index: number, time: number][] {
  const parts = row.split(WORD_TIME);
  return parts.flatMap((time, at) => {
    if (at % 2 === 0) return [];
    const rest = withoutMarkup(parts.filter((_, index) => index > at && index % 2 === 0).join(''))
      .replace(/\s+/g, ' ')
      .trim();
    return rest && text.endsWith(rest) ? [[end - rest.length, secondsOf(time)]] : [];
  });
}

function secondsOf(time: string): number {
  return time
    .replace(',', '.')
    .split(':')
    .reduce((sum, part) => sum * 60 + Number(part), 0);
}
