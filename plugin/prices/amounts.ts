// Reads amounts as people write them, and guesses nothing.
import {minorDigits} from '../../runtime/quotes/money.js';

export type DecimalMark = '.' | ',';

export interface Amount {
  /** The value under each decimal mark that makes sense of it. */
  readings: Partial<Record<DecimalMark, number>>;
}

// Groups of three, or of two as in India, under one kind of separator.
const PATTERNS: Record<DecimalMark, RegExp> = {
  '.': /^(\d*|[1-9]\d{0,2}([, '’])(?:\d{2,3}\2)*\d{3})(?:\.(\d*))?$/,
  ',': /^(\d*|[1-9]\d{0,2}([. '’])(?:\d{2,3}\2)*\d{3})(?:,(\d*))?$/,
};

const NOT_A_NUMBER = 'is not a number. Write it like 1234.50';

/** Gives a string that says what is wrong, if something is. */
export function parseAmount(cell: string, currency: string): Amount | string {
  // Normalizing would turn a footnote mark into a digit.
  if (/\p{No}/u.test(cell)) return NOT_A_NUMBER;
  const text = cell
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .trim();
  if (!text) return 'is empty. Write 0 for a price that is not listed';
  if (/^\d([.,]\d+)?e[+-]?\d\d?$/i.test(text)) {
    const value = Number(text.replace(',', '.'));
    const mark = /[.,]/.exec(text)?.[0];
    return {readings: mark ? {[mark]: value} : {'.': value, ',': value}};
  }
  if (/^\D*[-−(]\D*\d|\d\s*[-−]$/.test(text)) return 'is negative. A price is 0 or more';

  const [, before = '', digits = '', after = ''] =
    /^(\D*?)\s*((?:(?<!\p{L})[.,])?\d(?:.*\d)?)\s*(\D*)$/u.exec(text) ?? [];
  const readings: Amount['readings'] = {};
  for (const mark of ['.', ','] as const) {
    const [matched, whole = '', , fraction = ''] = PATTERNS[mark].exec(digits) ?? [];
    if (matched) readings[mark] = Number(`0${whole.replace(/\D/g, '')}.${fraction}0`);
  }
  if (!Object.keys(readings).length || text.startsWith('#')) return NOT_A_NUMBER;
  const stranger = [before, after].find(sign => sign && !isSignOf(sign, currency));
  return stranger
    ? `has "${stranger}", which does not stand for ${currency}. Remove it, or correct the currency`
    : {readings};
}

/** The decimal mark that a file's unmistakable amounts agree on, if they do. */
export function agreedMark(amounts: Amount[]): DecimalMark | undefined {
  const marks = new Set(
    amounts.flatMap(({readings}) =>
      Object.keys(readings).length === 1 ? Object.keys(readings) : [],
    ),
  );
  return marks.size === 1 ? ([...marks][0] as DecimalMark) : undefined;
}

/** Undefined if it could be either of two values. */
export function valueOf({readings}: Amount, mark: DecimalMark | undefined): number | undefined {
  const values = new Set(Object.values(readings));
  return values.size === 1 ? [...values][0] : mark && readings[mark];
}

/** Between commas, `3.075` is the plain way to write a price in a currency with three digits. */
export function impliedMark(
  {readings}: Amount,
  delimiter: string,
  currency: string,
): DecimalMark | undefined {
  return delimiter === ',' && minorDigits(currency) === 3 && readings['.']! < readings[',']!
    ? '.'
    : undefined;
}

const signs = new Map<string, string[]>();

function isSignOf(sign: string, currency: string): boolean {
  if (!signs.has(currency)) {
    const symbols = (['symbol', 'narrowSymbol'] as const).map(
      currencyDisplay =>
        new Intl.NumberFormat('en', {style: 'currency', currency, currencyDisplay})
          .formatToParts(1)
          .find(({type}) => type === 'currency')!.value,
    );
    signs.set(
      currency,
      [currency, ...symbols, currency.slice(0, 2) + symbols[1], currency + symbols[1]].map(
        simplify,
      ),
    );
  }
  return signs.get(currency)!.includes(simplify(sign));
}

function simplify(sign: string): string {
  return sign.replace(/[\s.]/g, '').toUpperCase();
}
