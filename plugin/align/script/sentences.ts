// Cuts a text into the lines that are translated and dubbed one by one.
import {segmenterLocale} from '../../../runtime/speech/words.js';

/** In characters. A longer sentence is cut, since nobody says it in one breath. */
export const LONGEST_LINE = 300;

/** ICU ends a sentence at any of these before a capital. */
const ABBREVIATION =
  /(?<![\p{L}\p{N}'’])(Mrs?|Ms|Dr|Prof|St|Sra?|Mme|Hr|Fr|Nr|Vol|Fig|approx|pp?|Jan|Feb|Aug|Sept?|Oct|Nov|Dec|vs|bzw|ca|vgl|e\.g|i\.e|z|d\. ?h|(?!I)\p{Lu})\.\s*$/u;
/** Where a full stop makes a number an ordinal, as in "am 3. Mai". */
const HAS_ORDINAL_STOP = /^(de|da|nb|nn|no|fi|cs|sk|hu|hr|sl)\b/;

/** String indexes, without `to`. */
export interface Range {
  from: number;
  to: number;
}

/** A line break always ends a sentence. `pauseAt` gives the seconds of silence before an index, if known. */
export function sentencesIn(
  text: string,
  locale: string,
  pauseAt: (index: number) => number = () => 0,
): Range[] {
  const language = segmenterLocale(locale);
  const segmenter = new Intl.Segmenter(language, {granularity: 'sentence'});
  const ranges: Range[] = [];
  for (const {0: paragraph, index: offset} of text.matchAll(/.+/g)) {
    let goesOn = false;
    // ICU looks past a number, and would not end a sentence before "17 people came".
    const withCapitals = paragraph.replace(/(?<=\. )\d/g, 'N');
    for (const {segment, index} of segmenter.segment(withCapitals)) {
      if (!goesOn) ranges.push({from: offset + index + /^\s*/.exec(segment)![0].length, to: 0});
      ranges.at(-1)!.to = offset + index + segment.trimEnd().length;
      goesOn =
        ABBREVIATION.test(segment) ||
        (HAS_ORDINAL_STOP.test(language) && /(^|\s)[\dN]\d?\.\s*$/.test(segment));
    }
  }

  const words = new Intl.Segmenter(language, {granularity: 'word'});
  function shorten({from, to}: Range): Range[] {
    const parts: Range[] = [];
    while (to - from > LONGEST_LINE) {
      const reach = Math.min(LONGEST_LINE, (to - from) * 0.75);
      let best = {index: from + Math.floor(reach), merit: -Infinity};
      for (const {index, isWordLike} of words.segment(text.slice(from, from + reach))) {
        if (!isWordLike || index < reach / 4) continue;
        const before = text.slice(from + index - 2, from + index);
        const isClause = /[\p{Terminal_Punctuation}—–]\s?$/u.test(before);
        const merit =
          pauseAt(from + index) +
          Number(isClause) +
          Number(/\s$/.test(before)) -
          Math.abs(index / reach - 0.6) / 10;
        if (merit > best.merit) best = {index: from + index, merit};
      }
      parts.push({from, to: from + text.slice(from, best.index).trimEnd().length});
      from = best.index;
    }
    return [...parts, {from, to}];
  }
  return ranges.filter(({from, to}) => /[\p{L}\p{N}]/u.test(text.slice(from, to))).flatMap(shorten);
}

/** What stands between two pieces of one paragraph. Chinese and Japanese have no spaces. */
export function jointOf(before: string, after: string): string {
  const unspaced = /^[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}，！？]{2}$/u;
  return unspaced.test(before.slice(-1) + after.slice(0, 1)) ? '' : ' ';
}
