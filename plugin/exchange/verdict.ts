// Decides whether a translator's text is taken.
import {withPlainLineEnds} from '../files/text-file.js';
import type {Unit} from '../translate/bilingual/units.js';
import {comparePlaceholders} from '../translate/check.js';
import {textIn, type Dictionary} from '../translate/dictionary.js';
import {findSourceText, type SourceText} from './source-texts.js';
import {hasLostLetters, isLossyCopy} from './spreadsheet-cells.js';
import type {TranslatorFile} from './translator-file.js';

export type ProblemKind = 'damaged' | 'duplicate' | 'fuzzy' | 'placeholders' | 'stale' | 'unknown';

export type Verdict =
  | {kind: 'empty'; key: string}
  | {kind: 'unchanged'; key: string; text: string; source: SourceText}
  | {kind: 'taken'; key: string; text: string; previous?: string; source: SourceText}
  /** `problem` follows the key in a message. */
  | {kind: ProblemKind; key: string; problem: string};

/** `own` are the dictionaries of the unit's locale. */
export function judge(
  unit: Unit,
  {mayHaveLostLetters}: TranslatorFile,
  sources: Dictionary[],
  own: Dictionary[],
): Verdict {
  const {text, draft, flaw} = unit;
  const source = sourceOf(unit, sources);
  if (!source) {
    const problem = `is not in ${sources[0]!.name}. Correct the key, or drop the entry if its text is gone`;
    return {kind: 'unknown', key: unit.key, problem};
  }
  const {key, dictionary} = source;
  const previous = textIn(own, key);
  const leave = (kind: ProblemKind, problem: string): Verdict => ({kind, key, problem});
  const isCopy = (saved: string, original: string): boolean =>
    saved === original || (mayHaveLostLetters && isLossyCopy(saved, original));

  if (flaw) return leave('damaged', flaw);
  if (!text.trim()) {
    // There is nothing to translate in a blank text, but the locale needs its key.
    const isBlank = !source.text.trim() && previous === undefined;
    return isBlank ? {kind: 'taken', key, text: source.text, source} : {kind: 'empty', key};
  }
  if (draft) return leave('fuzzy', `is ${draft}. Finish it, and mark it as translated`);

  // Some tools put the key where the source belongs.
  const exported = unit.source === key ? undefined : unit.source;
  if (exported && !isCopy(wordsOf(exported), wordsOf(source.text))) {
    return leave(
      'stale',
      `translates ${JSON.stringify(exported)}, but ${dictionary.name} now has ${JSON.stringify(source.text)}. Put that into the file, and check the translation`,
    );
  }
  const isSame = previous !== undefined && isCopy(plain(text), plain(previous));
  if (!isSame && mayHaveLostLetters && hasLostLetters(text, source.text, exported)) {
    return leave(
      'damaged',
      `reads ${JSON.stringify(text)}, so its code page seems to have lost characters. Save the spreadsheet again as "CSV UTF-8"`,
    );
  }
  const mismatch = comparePlaceholders(text, source.text, dictionary.name);
  if (mismatch) return leave('placeholders', `${mismatch}. Keep the source's names and braces`);
  return isSame
    ? {kind: 'unchanged', key, text: previous, source}
    : {kind: 'taken', key, text, previous, source};
}

function sourceOf({key, aliases}: Unit, sources: Dictionary[]): SourceText | undefined {
  return [key, ...aliases].map(name => findSourceText(sources, name)).find(Boolean);
}

function plain(text: string): string {
  return withPlainLineEnds(text).normalize();
}

/** Tools wrap and trim the source, which does not make it another. */
function wordsOf(text: string): string {
  return text.normalize().replace(/\s+/g, ' ').trim();
}
