// Lines with their times, from cues or from an alignment.
import {timeWords, type Mark} from '../../runtime/speech/words.js';
import {jointOf, sentencesIn} from './script/sentences.js';

/** Seconds of silence that end a line whatever its punctuation, and in a text that has none. */
const LONG_PAUSE = 3;
const PAUSE_WITHOUT_STOPS = 0.5;
const SHORTEST_LINE = 0.01;

export interface Cue {
  /** A line break in it ends a sentence. */
  text: string;
  start: number;
  end: number;
  wordStarts?: [index: number, time: number][];
}

export interface TimedLine {
  text: string;
  start: number;
  end: number;
  words: [text: string, start: number, end: number][];
}

/** Joins cues into whole sentences. Within a cue, the words are spread by their lengths. */
export function linesOfCues(cues: Cue[], locale: string): TimedLine[] {
  const stops = cues.filter(({text}) => /\p{Sentence_Terminal}(?![\da-z])/u.test(text)).length;
  const pauseThatEnds = stops > cues.length / 20 ? LONG_PAUSE : PAUSE_WITHOUT_STOPS;
  const pauses = new Map<number, number>();
  const marks: Mark[] = [];
  let [text, previous] = ['', cues[0]];
  for (const cue of cues) {
    const pause = cue.start - previous!.end;
    text += pause >= pauseThatEnds ? '\n' : jointOf(previous!.text, cue.text);
    pauses.set(text.length, 0.1 + Math.max(0, pause));
    const starts = [[0, cue.start], ...(cue.wordStarts ?? [])] as [number, number][];
    const within = (time: number): number => Math.min(Math.max(time, cue.start), cue.end);
    for (const [at, [from, start]] of starts.entries()) {
      const [to, end] = starts[at + 1] ?? [cue.text.length, cue.end];
      for (const word of timeWords(
        cue.text.slice(from, to),
        locale,
        [],
        [within(start), within(end)],
      )) {
        const index = text.length + from + word.index;
        marks.push({from: index, to: index + word.text.length, start: word.start, end: word.end});
      }
    }
    text += cue.text;
    previous = cue;
  }

  let next = 0;
  return sentencesIn(text, locale, index => pauses.get(index) ?? 0).flatMap(({from, to}) => {
    const own: Mark[] = [];
    for (; next < marks.length && marks[next]!.from < to; next++)
      own.push({...marks[next]!, from: marks[next]!.from - from, to: marks[next]!.to - from});
    return own.length ? lineOf(text.slice(from, to), own, locale) : [];
  });
}

/** There must be a mark. */
export function lineOf(text: string, marks: Mark[], locale: string): TimedLine {
  const start = marks[0]!.start;
  const end = Math.max(start + SHORTEST_LINE, marks.at(-1)!.end);
  const words = timeWords(text, locale, marks, [start, end]);
  return {text, start, end, words: words.map(({text, start, end}) => [text, start, end])};
}

export function shifted({text, start, end, words}: TimedLine, seconds: number): TimedLine {
  const move = (time: number): number => Math.max(0, time + seconds);
  return {
    text,
    start: move(start),
    end: move(end),
    words: words.map(([text, start, end]) => [text, move(start), move(end)]),
  };
}

/** Such as `1:02.5`. */
export function describeTime(seconds: number): string {
  const tenths = Math.round(Math.max(0, seconds) * 10);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, '0')}`;
}
