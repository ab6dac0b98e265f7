import data from './backlot.slot.js';
import {createDefaults} from './defaults.js';

export * from '../quotes/index.js';
export const {
  DEFAULT_CONFIG,
  getDefaultQuote,
  listSupportedExtensions,
  isSupportedExtension,
  listSupportedCurrencies,
  isSupportedCurrency,
} = createDefaults(data);
