// The comment that marks a key or a group of the default dictionary as the same in every language.
import {commentsOf} from './comments.js';
import type {Dictionary} from './dictionary.js';
import type {Entry} from './entries.js';

export const DO_NOT_TRANSLATE = 'do not translate';

/** A reason may follow. "Do not translate the word Acme" is a note, and no mark. */
const MARK = /^do not translate[ \t]*($|[.,:;!(–—-])/im;

const comments = new WeakMap<Dictionary, (entry: Entry) => string>();

export function isMarkedIn(chain: Dictionary[], key: string, separator: string): boolean {
  const dictionary = chain.find(one => one.get(key)?.text !== undefined);
  if (!dictionary) return false;
  if (!comments.has(dictionary)) {
    const mayHaveMarks = dictionary.source.toLowerCase().includes(DO_NOT_TRANSLATE);
    comments.set(dictionary, mayHaveMarks ? commentsOf(dictionary, separator) : () => '');
  }
  return MARK.test(comments.get(dictionary)!(dictionary.get(key)!));
}
