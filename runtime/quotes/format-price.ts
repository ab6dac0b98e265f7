import {minorDigits} from './money.js';
import type {Quote} from './types.js';

// Signals format on every frame, and making a formatter is slow.
const formatters = new Map<string, Intl.NumberFormat>();

/** One amount of a quote, as `locale` writes it, to the currency's minor unit. */
export function formatPrice(
  quote: Quote,
  locale?: string,
  field: 'totalPrice' | 'basePrice' | 'discount' | 'tax' = 'totalPrice',
): string {
  const {currency} = quote;
  const key = `${locale} ${currency}`;
  if (!formatters.has(key)) {
    const digits = minorDigits(currency);
    formatters.set(
      key,
      new Intl.NumberFormat(locale, {
        style: 'currency',
        currency,
        minimumFractionDigits: digits,
        maximumFractionDigits: digits,
      }),
    );
  }
  return formatters.get(key)!.format(quote[field]);
}
