export {DEFAULT_VAT_RATE, DomainQuotes} from './domain-quotes.js';
export {UnsupportedCurrencyError, UnsupportedExtensionError} from './errors.js';
export {normalizeExtension} from './extensions.js';
export {formatPrice} from './format-price.js';
export type * from './types.js';
