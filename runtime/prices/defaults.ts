import {DEFAULT_VAT_RATE, DomainQuotes} from '../quotes/domain-quotes.js';
import {extensionKey} from '../quotes/extensions.js';
import {supportedCurrenciesOf} from '../quotes/price-book.js';
import type {DomainQuoteConfig} from '../quotes/types.js';
import type {PriceData} from './data.js';

export interface Defaults {
  /** The project's prices, with 7.5% VAT, USD and NGN, and no discounts. */
  DEFAULT_CONFIG: DomainQuoteConfig & Pick<PriceData, 'fetchedAt'>;
  getDefaultQuote: DomainQuotes['getQuote'];
  /** Sorted. */
  listSupportedExtensions: () => string[];
  isSupportedExtension: (extension: string) => boolean;
  listSupportedCurrencies: () => string[];
  isSupportedCurrency: (code: string) => boolean;
}

/** The exports that need data, which the browser gets from the plugin and Node loads itself. */
export function createDefaults(data: PriceData): Defaults {
  const config = {
    ...data,
    vatRate: DEFAULT_VAT_RATE,
    discounts: {},
    supportedCurrencies: ['USD', 'NGN'],
  };
  let quotes: DomainQuotes | undefined;
  return {
    DEFAULT_CONFIG: config,
    getDefaultQuote: async (...args) => (quotes ??= new DomainQuotes(config)).getQuote(...args),
    listSupportedExtensions: () => Object.keys(config.createPrices).sort(),
    isSupportedExtension: extension =>
      ({}).hasOwnProperty.call(config.createPrices, extensionKey(extension)),
    listSupportedCurrencies: () => supportedCurrenciesOf(config),
    isSupportedCurrency: code =>
      supportedCurrenciesOf(config).includes(String(code).trim().toUpperCase()),
  };
}
