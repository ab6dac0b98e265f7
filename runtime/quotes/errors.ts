import {backlotError} from '../errors.js';

export class UnsupportedExtensionError extends Error {
  override readonly name = 'UnsupportedExtensionError';
  readonly code = 'ERR_UNSUPPORTED_EXTENSION';

  constructor(extension: string, currency?: string) {
    super(
      `Unsupported extension: ${extension}. Add it to the price list${currency ? ` in USD or ${currency}` : ''}.`,
    );
  }
}

export class UnsupportedCurrencyError extends Error {
  override readonly name = 'UnsupportedCurrencyError';
  readonly code = 'ERR_UNSUPPORTED_CURRENCY';

  constructor(currency: string, list = 'supportedCurrencies') {
    super(`Unsupported currency: ${currency}. Add it to ${list}.`);
  }
}

export function check(valid: unknown, field: string, rule: string): asserts valid {
  if (!valid) throw backlotError('ERR_INVALID_OPTION', `${field} must be ${rule}.`);
}

export function checkRate(rate: unknown, field: string): void {
  check(typeof rate === 'number' && rate >= 0 && rate <= 1, field, 'a number from 0 to 1');
}
