// The faults of a text wherever it is: letters that no font has, too little time, the wrong language.
import {columnsOf} from '../../runtime/text/columns.js';
import {languageOf, PSEUDO_LOCALE} from '../translate/locale-tags.js';
import type {Baseline} from './baseline.js';
import type {Fault} from './fault.js';
import {simplify} from './text-keys.js';
import type {SeenText, Viewing} from './viewing.js';

/** Subtitles for adults stop at about 20. A wide character counts twice. */
const FASTEST_COLUMNS_PER_SECOND = 25;
/** A text is not blamed for a pace that is about the author's own. */
const HURRIED = 1.2;
/** What is this short is taken in at a glance. */
const GLANCE_COLUMNS = 12;
/** Paths, addresses, commands and identifiers. */
const CODE_LIKE = /[\\/_=<>{}@`]|\w[.(]\w|\s--?\w/;
const MOST_CHARACTERS_NAMED = 8;

/** `isStrict` is the project's `strictDictionary`. */
export function* checkWording(
  viewing: Viewing,
  baseline: Baseline,
  isStrict: boolean,
): Generator<Fault> {
  const [paceOf, usualPaceOf] = [paceIn(viewing), paceIn(baseline.viewing)];
  const usuallyMissing = new Set(baseline.viewing.texts.flatMap(({missing}) => missing));
  for (const [appearance, text] of viewing.texts.entries()) {
    if (text.isPassing) continue;
    const usual = baseline.textsLike(text);
    const {scene, clearest, entries, source} = text;
    const moment = {scene, from: clearest.from, to: clearest.to};
    const at = {appearance, moment, subject: {text: text.text, key: entries[0]?.key}};

    const missing = text.missing.filter(character => !usuallyMissing.has(character));
    if (missing.length) {
      const problem = `has characters that no font can draw: ${nameCharacters(missing)}. Load a font that has them, and add it to fontFamily.`;
      yield {...at, code: 'MISSING_GLYPH', problem};
    }
    const lacking = entries.find(({isMissing}) => isMissing);
    // A subtitle is only a piece of its line.
    if (lacking && source !== 'subtitle')
      yield {...at, ...missingKey(lacking.key, viewing.job.locale, isStrict, text.text)};
    // Speech sets a subtitle's pace, and nobody reads all of a listing or a formula.
    if (source !== 'txt' && source !== 'draw') continue;

    const [columns, pace] = [columnsOf(text.text), paceOf(text)];
    const isHurried = (other: SeenText): boolean =>
      usualPaceOf(other) <= FASTEST_COLUMNS_PER_SECOND && pace > HURRIED * usualPaceOf(other);
    if (
      columns > GLANCE_COLUMNS &&
      (/\s/.test(text.text) || !CODE_LIKE.test(text.text)) &&
      pace > FASTEST_COLUMNS_PER_SECOND &&
      usual.length &&
      usual.every(isHurried) &&
      !isCutShort(text, viewing)
    ) {
      const [shown, needed] = [columns / pace, columns / FASTEST_COLUMNS_PER_SECOND];
      const problem = `is shown for ${shown.toFixed(1)} s, and takes ${(Math.ceil(needed * 10) / 10).toFixed(1)} s to read. Shorten it, or show it for longer.`;
      yield {...at, code: 'TOO_FAST_TO_READ', problem, fittingShare: shown / needed};
    }

    const problem = !lacking && whyUntranslated(text, usual, viewing, baseline.viewing.job.locale);
    if (problem) yield {...at, code: 'UNTRANSLATED', problem};
  }
}

/** For a key that the locale lacks, whether or not it is ever shown. */
export function missingKey(key: string, locale: string, isStrict: boolean, text: string): Fault {
  const remedy = `Add the key to the dictionary of ${locale}`;
  const problem = isStrict
    ? `has no translation, so "render" will fail. ${remedy}, or set translate.strictDictionary to false.`
    : `has no translation. ${remedy}.`;
  return {code: 'UNTRANSLATED', problem, subject: {text, key}, isMissingKey: true};
}

/** `--scene` or `--range` may have left out some of its time. */
function isCutShort({from, to}: SeenText, {isWhole, played, scenes, fps}: Viewing): boolean {
  const startsLate = from === played.from && !scenes.some(scene => scene.from === played.from);
  const endsEarly = played.to - to < fps / 5 && !scenes.some(scene => scene.to === played.to);
  return !isWhole && (startsLate || endsEarly);
}

/** A text that was shown before needs no second reading, so all of its time counts. */
function paceIn({texts}: Viewing): (text: SeenText) => number {
  const seconds = new Map<string, number>();
  for (const {text, seconds: own} of texts) seconds.set(text, (seconds.get(text) ?? 0) + own);
  return ({text}) => columnsOf(text) / seconds.get(text)!;
}

function whyUntranslated(
  {text, entries: [entry], isMonospace}: SeenText,
  usual: SeenText[],
  {job: {locale, variables}}: Viewing,
  defaultLocale: string,
): string | undefined {
  if (languageOf(locale) === languageOf(defaultLocale) && locale !== PSEUDO_LOCALE)
    return undefined;
  if (entry?.isUntranslatable) return undefined;
  const same = usual.find(other => simplify(other.text) === simplify(text));
  if (!same || isMonospace) return undefined;
  if (entry && same.entries[0]?.text === entry.text && isProse(text, 3))
    return `is the same as in ${defaultLocale}. Translate it, or accept it if it is meant.`;
  const isCell = Object.values(variables ?? {}).some(
    value => typeof value === 'string' && isProse(value, 2) && text.includes(value),
  );
  return !entry && !isCell && isProse(text, 2)
    ? 'is in no dictionary. Run "motion-backlot extract", or accept it if it is meant.'
    : undefined;
}

/** Names, codes, commands and addresses are the same in every language. */
export function isProse(text: string, leastWords: number): boolean {
  if (CODE_LIKE.test(text)) return false;
  const segments = new Intl.Segmenter('en', {granularity: 'word'}).segment(text);
  const words = Array.from(segments, ({segment}) => segment).filter(word =>
    /^\p{L}[\p{L}\p{M}'’]+$/u.test(word),
  );
  const common = words.filter(word => word === word.toLowerCase());
  return words.length >= leastWords && common.length * 2 >= words.length;
}

function nameCharacters(characters: string[]): string {
  const named = characters.slice(0, MOST_CHARACTERS_NAMED).map(character => {
    const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
    return `${character} (U+${code})`;
  });
  const more = characters.length - named.length;
  return named.join(', ') + (more ? ` and ${more} more` : '');
}
