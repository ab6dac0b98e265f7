// Finds a phrase in what is said, whatever its case, spacing and punctuation.
import type {Word} from '../speech/types.js';

export interface Said {
  /** Seconds at which the words' own times start. */
  start: number;
  words: Word[];
}

/** When each occurrence starts, in order. It may run from one line into the next. */
export function timesOfPhrase(phrase: string, lines: Said[]): number[] {
  const wanted = lettersOf(phrase);
  const words = wordsOf(lines);
  return words.flatMap(({time}, first) => {
    let heard = '';
    for (let at = first; at < words.length && heard.length < wanted.length; at++)
      heard += words[at]!.letters;
    // Where words are not spaced, the phrase may end within what counts as one.
    const isSpaced = /\p{Cased}$/u.test(wanted);
    return (isSpaced ? heard === wanted : wanted && heard.startsWith(wanted)) ? time : [];
  });
}

/** The stretch that shares the most pairs of letters with the phrase. */
export function nearestPhrase(phrase: string, lines: Said[]): string | undefined {
  const wanted = lettersOf(phrase);
  const pairs = new Set(pairsOf(wanted));
  const words = wordsOf(lines);
  let best = {score: -1, text: undefined as string | undefined};
  for (let first = 0; first < words.length; first++) {
    let heard = '';
    for (let at = first; at < words.length && heard.length < wanted.length * 1.5; at++) {
      heard += words[at]!.letters;
      const shared = new Set(pairsOf(heard).filter(pair => pairs.has(pair))).size;
      const score = shared / (heard.length + wanted.length);
      if (score <= best.score) continue;
      const stretch = words.slice(first, at + 1);
      best = {score, text: stretch.map(({text}) => text).join(' ')};
    }
  }
  return best.text;
}

function wordsOf(lines: Said[]): {text: string; letters: string; time: number}[] {
  return lines.flatMap(({start, words}) =>
    words.map(({text, start: at}) => ({text, letters: lettersOf(text), time: start + at})),
  );
}

function lettersOf(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]/gu, '');
}

function pairsOf(letters: string): string[] {
  return Array.from({length: letters.length - 1}, (_, at) => letters.slice(at, at + 2));
}
