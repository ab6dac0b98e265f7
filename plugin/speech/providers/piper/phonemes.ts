// A text as Piper's voices were trained on it: eSpeak's phonemes, with spaces and the punctuation that ends a clause.
import type {EspeakSpeech} from '../espeak.js';

const PUNCTUATION: [RegExp, string][] = [
  [/[?？؟]/, '?'],
  [/[!！]/, '!'],
  [/[.…。।]/, '.'],
  [/[:：]/, ':'],
  [/[;；؛]/, ';'],
];

export interface Phoneme {
  /** One code point. */
  symbol: string;
  /** Where its word starts in the text. Absent for a space or punctuation. */
  wordAt?: number;
}

export function sentencesOf(
  text: string,
  {events, indexOf}: Omit<EspeakSpeech, 'samples'>,
): Phoneme[][] {
  const sentences: Phoneme[][] = [[]];
  let wordAt = 0;
  for (const [at, {type, text_position: position, id}] of events.entries()) {
    const sentence = sentences.at(-1)!;
    if (type === 'word') {
      if (sentence.length) sentence.push({symbol: ' '});
      // A number is several words, which it places within its digits.
      const index = indexOf(position);
      if (!sentence.length || !/^\p{N}[\p{N}.,]*$/u.test(text.slice(wordAt, index + 1)))
        wordAt = index;
    } else if (type === 'phoneme' && !String(id).startsWith('(')) {
      sentence.push(...Array.from(String(id).normalize('NFD'), symbol => ({symbol, wordAt})));
    } else if (type === 'end' && sentence.length) {
      const next = events.slice(at).find(event => event.type === 'word');
      const clause = text.slice(wordAt, next && indexOf(next.text_position));
      const ending = /[^\p{L}\p{N}]*$/u.exec(clause)![0];
      const symbol =
        PUNCTUATION.find(([pattern]) => pattern.test(ending))?.[1] ?? (next ? ',' : '.');
      sentence.push({symbol});
      if (/[.?!]/.test(symbol)) sentences.push([]);
    }
  }
  return sentences.filter(sentence => sentence.length);
}
