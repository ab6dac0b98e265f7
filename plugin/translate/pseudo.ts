import {mapLiterals} from './icu.js';
import {graphemesOf} from './transforms.js';

const GROWTH = 0.35;
// From Latin-1 and Latin Extended-A, which most fonts cover.
const PLAIN = 'acdeghijklnorstuwyzACDEGHIJKLNORSTUWYZ';
const ACCENTED = 'áçďéğĥíĵķłñöřšţüŵýžÁÇĎÉĞĤÍĴĶŁÑÖŘŠŢÜŴÝŽ';

/** Accents show what was translated, the extra length what is too tight, and brackets what is cut. */
export function pseudoLocalize(message: string): string {
  return message && `[${mapLiterals(message, stretch)}]`;
}

/** Repeats letters rather than padding the end, so that lines still wrap between words. */
function stretch(text: string): string {
  let added = 0;
  const graphemes = graphemesOf(text);
  const lastLetter = graphemes.findLastIndex(grapheme => /\p{L}/u.test(grapheme));
  return graphemes
    .map((grapheme, index) => {
      if (!/\p{L}/u.test(grapheme)) return grapheme;
      const covered = index === lastLetter ? graphemes.length : index + 1;
      const extra = Math.round(covered * GROWTH) - added;
      added += extra;
      return (ACCENTED[PLAIN.indexOf(grapheme)] ?? grapheme).repeat(1 + extra);
    })
    .join('');
}
