// The structure of an ICU message, as far as a translation must keep or change it.
import {
  isLiteralElement,
  isPluralElement,
  isPoundElement,
  isSelectElement,
  parse,
  type MessageFormatElement,
  type PluralElement,
  type SelectElement,
} from '@formatjs/icu-messageformat-parser';

export type Elements = MessageFormatElement[];
export type Choice = PluralElement | SelectElement;

// Whole numbers, and then a fraction, which is all that Polish has its `other` for.
const SAMPLES = [...Array.from({length: 200}, (_, at) => at + 1), 0, 1.5];

/** Undefined for plain text, which may hold braces too. */
export function parseMessage(text: string): Elements | undefined {
  try {
    const elements = text.includes('{')
      ? parse(text, {ignoreTag: true, shouldParseSkeletons: false, captureLocation: true})
      : [];
    return elements.every(isLiteralElement) ? undefined : elements;
  } catch {
    return undefined;
  }
}

export function isChoice(element: MessageFormatElement): element is Choice {
  return isPluralElement(element) || isSelectElement(element);
}

export function choicesIn(elements: Elements): Choice[] {
  return elements
    .filter(isChoice)
    .flatMap(choice => [
      choice,
      ...Object.values(choice.options).flatMap(({value}) => choicesIn(value)),
    ]);
}

export function hasCount(elements: Elements): boolean {
  return elements.some(
    element =>
      isPoundElement(element) ||
      (isSelectElement(element) &&
        Object.values(element.options).some(({value}) => hasCount(value))),
  );
}

/** A number for each category that the locale needs. French has one more for millions, which `other` serves well enough. */
export function pluralSamples(locale: string, type?: Intl.PluralRuleType): Map<string, number> {
  const rules = new Intl.PluralRules(locale, {type});
  const samples = new Map<string, number>();
  for (const number of SAMPLES)
    if (!samples.has(rules.select(number))) samples.set(rules.select(number), number);
  // Where it is the only category, 1 would bring a singular along.
  if (!samples.has('other') || samples.size === 1) samples.set('other', 5);
  return samples;
}

/** Takes out the plural categories that the locale does not have. */
export function withoutForeignPlurals(text: string, locale: string): string {
  for (const choice of choicesIn(parseMessage(text) ?? []).filter(isPluralElement)) {
    const own: string[] = new Intl.PluralRules(locale, {type: choice.pluralType}).resolvedOptions()
      .pluralCategories;
    const foreign = Object.entries(choice.options).find(
      ([name]) => !name.startsWith('=') && !own.includes(name),
    );
    if (!foreign) continue;
    const [name, {location}] = foreign;
    const before = text.slice(0, text.lastIndexOf(name, location!.start.offset));
    return withoutForeignPlurals(before.trimEnd() + text.slice(location!.end.offset), locale);
  }
  return text;
}
