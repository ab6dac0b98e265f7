// Decides whether an engine's reply may go into a dictionary.
import {isPluralElement} from '@formatjs/icu-messageformat-parser';
import {columnsOf} from '../../runtime/text/columns.js';
import type {TranslatorText} from '../option-types.js';
import {comparePlaceholders} from '../translate/check.js';
import {mapLiterals} from '../translate/icu.js';
import type {NoText} from './engine.js';
import {fixedFor, patternOfTerms, type Terms} from './glossary.js';
import {
  choicesIn,
  hasCount,
  parseMessage,
  pluralSamples,
  withoutForeignPlurals,
} from './messages.js';

const PREAMBLE =
  /^\W*(sure\b|certainly\b|of course\b|okay, here|here( is|'s| are)\b)|\btranslat(ion|ed)\b[^:\n]{0,40}:|^```|\((note|translator)\b|\bnote:/i;
const REFUSAL =
  /\b(i('m| am) (sorry|unable|not able)|i (can ?not|can't|won't|will not) (help|assist|translate|comply|do|provide)|as an ai\b)/i;
const SENTENCE_END = /[\p{Sentence_Terminal}…;][\p{Pe}\p{Pf}\p{Pi}"'\s]*$/u;
const QUOTED = /^\p{Quotation_Mark}[^]*\p{Quotation_Mark}\p{P}?$/u;
// Small models get caught in loops.
const STUTTER = /(?<!\p{L})(\p{L}+(?: \p{L}+){0,2})(?:[\p{P}\s]+\1(?!\p{L})){3}/iu;
const WITHOUT_FULL_STOPS = /^(th|lo)\b/;
// Columns. A shorter text may well become much longer or shorter.
const LONG = 30;

export interface Target {
  locale: string;
  terms: Terms;
}

/** One verdict for each text: its translation, or what is wrong with it. */
export function checkReply(
  reply: unknown,
  texts: TranslatorText[],
  target: Target,
): (string | NoText)[] {
  if (!Array.isArray(reply) || reply.length !== texts.length)
    return texts.map(() => ({problem: 'did not have one translation for each text'}));
  // Texts that have changed places cannot all be told by their looks, so one such spoils the batch.
  if (
    isOutOfOrder(
      reply,
      texts.map(({text}) => text),
    )
  )
    return texts.map(() => ({problem: 'had the texts in another order'}));
  const termPattern = patternOfTerms(target.terms);
  return texts.map((asked, at) => {
    const given: unknown = reply[at];
    if (typeof given !== 'string') {
      const problem = (given as Partial<NoText> | undefined)?.problem;
      return {problem: typeof problem === 'string' ? problem : 'was not text'};
    }
    const text = withoutForeignPlurals(given.trim(), target.locale);
    const problem =
      whyNotText(text, asked, target.locale) ??
      whyNotMessage(text, asked.text, target.locale) ??
      whyNotTerms(text, asked.text, target.terms, termPattern);
    if (problem) return {problem};
    const [, before, after] = /^(\s*)[^]*?(\s*)$/.exec(asked.text)!;
    return before! + text + after!;
  });
}

function whyNotText(
  text: string,
  {text: written, maxLength, previous}: TranslatorText,
  locale: string,
): string | undefined {
  const source = written.trim();
  const isNew = (pattern: RegExp): boolean => pattern.test(text) && !pattern.test(source);
  if (!text) return 'was empty';
  if (isNew(/[^\P{Cc}\n\t]|\uFFFD|\p{Cs}/u)) return 'had broken characters';
  if (isNew(STUTTER)) return 'repeated itself';
  if (/^[-,;]/.test(text) && /^\p{L}/u.test(source) && !/^-\s?[\d{]/.test(text))
    return 'began with a stray sign';
  // In English, a translation may say such things itself.
  if (!locale.startsWith('en') && isNew(REFUSAL)) return 'was a refusal';
  const isChatty =
    (!locale.startsWith('en') && isNew(PREAMBLE)) ||
    isNew(/^```|\n\s*\n/) ||
    (/^"[^"]*"$/.test(text) && !QUOTED.test(source));
  // A plural may get six forms for two.
  const [own, usual] = [
    columnsOf(text),
    columnsOf(source) * (/, *(plural|selectordinal)/.test(source) ? 3 : 1),
  ];
  if (isChatty || own > 2.5 * usual + LONG) return 'had more than the translation';
  if (maxLength !== undefined)
    return [...text].length < [...(previous ?? '')].length && !isNew(/(…|\.\.\.)$/)
      ? undefined
      : 'was not shorter, or was only cut short';
  const hasLostItsEnd =
    columnsOf(source) > LONG &&
    SENTENCE_END.test(source) &&
    !SENTENCE_END.test(text) &&
    !WITHOUT_FULL_STOPS.test(locale);
  const isStump = !source.includes('{') && columnsOf(source) > LONG && own < columnsOf(source) / 4;
  return hasLostItsEnd || isStump ? 'was cut off' : undefined;
}

function whyNotMessage(text: string, source: string, locale: string): string | undefined {
  const mismatch = comparePlaceholders(text, source, 'the source');
  if (mismatch) return mismatch.replace(/^is /, 'was ').replace(/^has /, 'had ');
  if (/<\/?[a-z][^<>]*>/i.test(text) && !/<\/?[a-z]/i.test(source))
    return 'had markup that the source does not have';
  const own = choicesIn(parseMessage(text) ?? []);
  for (const choice of choicesIn(parseMessage(source) ?? [])) {
    const like = own.filter(({type, value}) => type === choice.type && value === choice.value);
    if (!like.length) return `had lost the choice by {${choice.value}}`;
    const names = Object.keys(choice.options);
    const needed = isPluralElement(choice)
      ? [
          ...names.filter(name => name.startsWith('=')),
          ...pluralSamples(locale, choice.pluralType).keys(),
        ]
      : names;
    const lacking = needed.filter(name => like.some(({options}) => !(name in options)));
    if (lacking.length) return `lacked the forms ${lacking.join(', ')} of {${choice.value}}`;
    const showsCount = isPluralElement(choice) && hasCount(choice.options.other!.value);
    if (showsCount && !like.some(({options}) => hasCount(options.other!.value)))
      return `had lost the # of {${choice.value}}`;
  }
  return undefined;
}

/** A term may be inflected, or be a part of a compound. */
function whyNotTerms(
  text: string,
  source: string,
  terms: Terms,
  pattern: RegExp | undefined,
): string | undefined {
  if (!pattern) return undefined;
  const used: string[] = [];
  mapLiterals(
    source,
    words => (used.push(...(words.replace(/<[^<>]*>/g, ' ').match(pattern) ?? [])), words),
  );
  const lost = used
    .map(term => fixedFor(term, terms))
    .find(fixed => fixed && !text.toLowerCase().includes(fixed.toLowerCase()));
  return lost && `did not use the glossary's "${lost}"`;
}

/** By what a translation keeps of its source: names, numbers, placeholders, the closing sign and, roughly, the length. */
function isOutOfOrder(reply: unknown[], sources: string[]): boolean {
  if (!reply.every(text => typeof text === 'string')) return false;
  const marksOf = (text: string): string =>
    (text.match(/\{\s*\w+|\d+|[?？؟]\s*$/g) ?? [])
      .map(mark => mark.replace(/[？؟]/, '?').trim())
      .sort()
      .join();
  const [own, usual] = [reply.map(marksOf), sources.map(marksOf)];
  const holds = (at: number, other: number): boolean =>
    sources[other]!.length > 3 &&
    reply[at]!.includes(sources[other]!) &&
    !sources[at]!.includes(sources[other]!) &&
    !reply[other]!.includes(sources[other]!);
  const isSwapped = (at: number, other: number): boolean =>
    (own[at] !== usual[at] &&
      own[other] !== usual[other] &&
      own[at] === usual[other] &&
      !!own[at]) ||
    (holds(at, other) && sources.some((_, third) => third !== other && holds(other, third)));
  if (sources.some((_, at) => sources.some((_, other) => other !== at && isSwapped(at, other))))
    return true;

  const shares = reply.map((text, at) =>
    Math.log((columnsOf(text) + 10) / (columnsOf(sources[at]!) + 10)),
  );
  const isPlain = (at: number): boolean => !sources[at]!.includes('{') && !!reply[at]!.trim();
  const far = (sign: number): number =>
    shares.filter((share, at) => isPlain(at) && sign * share > Math.LN2).length;
  return Math.min(far(1), far(-1)) >= Math.max(2, sources.length / 10);
}
