import {resolve} from 'node:path';
import type {ResolvedPriceOptions} from './options.js';

const DEFAULT_SOURCE =
  'https://raw.githubusercontent.com/namewiz/registrar-pricelist/refs/heads/main/data';

export type SourceName = 'create' | 'renew' | 'transfer' | 'restore' | 'exchangeRates';

export interface Source {
  /** A URL, or an absolute path. */
  location: string;
  isUrl: boolean;
  /** A folder may lack these tables. */
  isOptional?: boolean;
}

export function resolveSources(
  root: string,
  options: ResolvedPriceOptions,
): Partial<Record<SourceName, Source>> {
  const at = (written: string): Source => {
    const isUrl = /^https?:\/\//i.test(written);
    return {location: isUrl ? written : resolve(root, written), isUrl};
  };
  const base = at(options.source ?? DEFAULT_SOURCE);
  const inBase = (name: string): Source =>
    at(
      base.isUrl
        ? base.location.replace(/\/*(\?.*)?$/, `/${name}$1`)
        : resolve(base.location, name),
    );
  // Your own registration prices must not be mixed with someone else's renewal prices.
  const takesOthers = options.source !== undefined || options.create === undefined;
  const other = (name: 'renew' | 'transfer'): Source | undefined =>
    options[name]
      ? at(options[name])
      : takesOthers
        ? {...inBase(`unified-${name}-prices.csv`), isOptional: !base.isUrl}
        : undefined;
  return {
    create: options.create ? at(options.create) : inBase('unified-create-prices.csv'),
    renew: other('renew'),
    transfer: other('transfer'),
    restore: options.restore ? at(options.restore) : undefined,
    exchangeRates: options.exchangeRates
      ? at(options.exchangeRates)
      : inBase('exchange-rates.json'),
  };
}
