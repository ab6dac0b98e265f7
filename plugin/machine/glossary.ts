// The terms whose translation is fixed.
import {forLocale} from '../../runtime/speech/identity.js';

/** By term, what it must be in one locale. */
export type Terms = Record<string, string>;

/** A term that has translations, but none for this locale, is free there. */
export function termsFor(glossary: Record<string, Record<string, string>>, locale: string): Terms {
  const pairs = Object.entries(glossary).flatMap(([term, byLocale]): [string, string][] => {
    const known = Object.entries(byLocale).map(([name, text]): [string, string] => [
      name.toLowerCase().replaceAll('_', '-'),
      text,
    ]);
    const fixed = known.length ? forLocale(Object.fromEntries(known), locale) : term;
    return fixed === undefined ? [] : [[term, fixed]];
  });
  return Object.fromEntries(pairs);
}

/** Matches any of the terms as whole words, the longest first. Undefined if there are none. */
export function patternOfTerms(terms: Terms): RegExp | undefined {
  const escaped = Object.keys(terms)
    .sort((a, b) => b.length - a.length)
    .map(term => term.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  return escaped.length
    ? new RegExp(`(?<![\\p{Cased}\\d])(${escaped.join('|')})(?![\\p{Cased}\\d])`, 'giu')
    : undefined;
}

/** What a term that was matched must become. A name is one only in its own spelling. */
export function fixedFor(written: string, terms: Terms): string | undefined {
  const [term, fixed] =
    Object.entries(terms).find(([term]) => term.toLowerCase() === written.toLowerCase()) ?? [];
  return term === fixed && written !== term ? undefined : fixed;
}
