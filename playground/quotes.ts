// The made-up shop: the sample list in prices/, with its tax and discount codes.
import {
  DEFAULT_CONFIG,
  DomainQuotes,
  listSupportedExtensions,
  type DiscountConfig,
} from 'motion-backlot/prices';

/** Scenes pass it as `now`, so that a render does not depend on the day it is made. */
export const SALE_DAY = Date.parse('2026-03-01T12:00:00Z');

const RUNNING = {startAt: '2026-01-01T00:00:00Z', endAt: '2099-12-31T23:59:59Z'};
const FEATURED = ['example', 'app', 'com', 'dev', 'studio', 'みんな'];

export const DISCOUNTS = {
  HELLO25: {...RUNNING, rate: 0.25, extensions: FEATURED},
  EARLYBIRD: {
    startAt: '2025-01-01T00:00:00Z',
    endAt: '2025-12-31T23:59:59Z',
    rate: 0.5,
    extensions: FEATURED,
  },
  STAY15: {...RUNNING, rate: 0.15, extensions: FEATURED, transactions: ['renew']},
  NAIRA10: {
    ...RUNNING,
    rate: 0.1,
    extensions: [...FEATURED, 'ng'],
    isEligible: ({currency}): boolean => currency === 'NGN',
  },
} satisfies Record<string, DiscountConfig>;

export const EXTENSIONS = listSupportedExtensions();
export const CURRENCIES = ['USD', 'EUR', 'JPY', 'KWD', 'NGN'];

export const quotes = new DomainQuotes({
  ...DEFAULT_CONFIG,
  supportedCurrencies: CURRENCIES,
  vatRate: 0.1,
  discounts: DISCOUNTS,
});

const CURRENCY_BY_LANGUAGE: Record<string, string> = {ar: 'KWD', de: 'EUR', ja: 'JPY'};

export function currencyOf(locale: string): string {
  return CURRENCY_BY_LANGUAGE[new Intl.Locale(locale).language] ?? 'USD';
}
