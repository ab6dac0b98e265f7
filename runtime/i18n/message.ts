// One parsed message: intl-messageformat, with the styles that it would silently ignore.
import type {MessageFormatElement} from '@formatjs/icu-messageformat-parser';
import {IntlMessageFormat, type Formatters} from 'intl-messageformat';
import {datePattern} from './date-pattern.js';
import {numberPattern} from './number-pattern.js';
import {mendSkeleton} from './number-skeleton.js';
import {unsupported} from './pattern-text.js';

export type MessageValues = Record<string, string | number | bigint | boolean | Date>;

type FillMessage = (values: MessageValues) => string;

type Kind = 'number' | 'date' | 'time';

/** By the parser's `TYPE`. Importing that could bundle a second copy of the parser. */
const KINDS: Record<number, Kind | undefined> = {2: 'number', 3: 'date', 4: 'time'};

export function compileMessage(message: string, locale: string): FillMessage {
  const elements = new IntlMessageFormat(message, locale, undefined, {ignoreTag: true}).getAst();
  const fill = compileParts(elements, locale);
  return values => fill(values).map(String).join('');
}

/** Neighbouring strings come out as one part. Any other value is a part of its own. */
export function compileParts(
  elements: MessageFormatElement[],
  locale: string,
): (values: Record<string, unknown>) => unknown[] {
  // A pattern becomes a named style, whose options are the key to its formatter.
  const styles: Record<Kind, Record<string, object>> = {number: {}, date: {}, time: {}};
  const formatterByOptions = new Map<unknown, unknown>();

  function prepare(element: MessageFormatElement): void {
    if ('children' in element) element.children.forEach(prepare);
    if ('options' in element)
      Object.values(element.options).forEach(({value}) => value.forEach(prepare));
    const kind = KINDS[element.type];
    if (!kind || !('style' in element) || !element.style) return;
    const {style} = element;
    if (typeof style !== 'string') return 'tokens' in style ? mendSkeleton(style) : undefined;
    const keyword = style.toLowerCase();
    if (keyword === 'currency') throw unsupported(style, 'Name the currency, as in ::currency/EUR');
    if (Object.keys(IntlMessageFormat.formats[kind]).includes(keyword)) {
      element.style = keyword;
    } else {
      const formatter = (kind === 'number' ? numberPattern : datePattern)(style, locale);
      formatterByOptions.set((styles[kind][style] = {}), formatter);
    }
  }
  elements.forEach(prepare);

  const formatters = createFormatters(locale, formatterByOptions);
  const compiled = new IntlMessageFormat(elements, locale, styles, {formatters});
  return values =>
    compiled
      .formatToParts<unknown>(values)
      .map(({value}) =>
        value instanceof Date
          ? formatters.getDateTimeFormat(locale, BARE_DATE).format(value)
          : value,
      );
}

/** What ICU gives a date in a placeholder that names no type. */
const BARE_DATE = {dateStyle: 'short', timeStyle: 'short'} as const;

/** Each is made once, since that costs far more than using it. */
function createFormatters(locale: string, patterns: Map<unknown, unknown>): Formatters {
  function kept<Options, Made>(
    Class: new (locale: string, options?: Options) => Made,
  ): (locales?: unknown, options?: Options) => Made {
    const made = new Map<string | undefined, Made>();
    return (_locales, options) => {
      if (patterns.has(options)) return patterns.get(options) as Made;
      const key = JSON.stringify(options);
      if (!made.has(key)) made.set(key, new Class(locale, options));
      return made.get(key)!;
    };
  }
  return {
    getNumberFormat: kept(Intl.NumberFormat) as Formatters['getNumberFormat'],
    getDateTimeFormat: kept<Intl.DateTimeFormatOptions, Intl.DateTimeFormat>(Intl.DateTimeFormat),
    getPluralRules: kept<Intl.PluralRulesOptions, Intl.PluralRules>(Intl.PluralRules),
  };
}
