// Price data, and the columns in which it travels to the page: they gzip to half the size of tables.
import type {ExchangeRateData, PriceTable} from '../quotes/types.js';

export interface PriceData {
  createPrices: PriceTable;
  renewPrices: PriceTable;
  transferPrices: PriceTable;
  restorePrices: PriceTable;
  exchangeRates: ExchangeRateData[];
  /** When the oldest source was fetched, or last saved if it is a local file, as an ISO timestamp. */
  fetchedAt: string;
}

const TABLES = ['createPrices', 'renewPrices', 'transferPrices', 'restorePrices'] as const;
const RATE_FIELDS = [
  'countryCode',
  'currencyName',
  'currencySymbol',
  'currencyCode',
  'exchangeRate',
  'inverseRate',
] as const;

export interface PackedPrices {
  extensions: string[];
  /** Each distinct row of entries, one per table. Many extensions share theirs. 0 is "not listed". */
  rows: PriceTable[string][][];
  rowOfExtension: number[];
  rates: (string | number)[][];
  fetchedAt: string;
}

export function pack(data: PriceData): PackedPrices {
  const extensions = [...new Set(TABLES.flatMap(name => Object.keys(data[name])))].sort();
  const indexes = new Map<string, number>();
  const rowOfExtension = extensions.map(extension => {
    const row = JSON.stringify(
      TABLES.map(name => (Object.hasOwn(data[name], extension) ? data[name][extension] : 0)),
    );
    if (!indexes.has(row)) indexes.set(row, indexes.size);
    return indexes.get(row)!;
  });
  const rows = [...indexes.keys()].map(row => JSON.parse(row) as PackedPrices['rows'][number]);
  const rates = RATE_FIELDS.map(field => data.exchangeRates.map(rate => rate[field]));
  return {extensions, rows, rowOfExtension, rates, fetchedAt: data.fetchedAt};
}

export function unpack({
  extensions,
  rows,
  rowOfExtension,
  rates,
  fetchedAt,
}: PackedPrices): PriceData {
  const tables = TABLES.map((name, column) => {
    const entries = extensions.map(
      (extension, index) => [extension, rows[rowOfExtension[index]!]![column]] as const,
    );
    return [name, Object.fromEntries(entries.filter(([, entry]) => entry))] as const;
  });
  const exchangeRates = rates[0]!.map((_, row) =>
    Object.fromEntries(RATE_FIELDS.map((field, column) => [field, rates[column]![row]])),
  );
  return {...Object.fromEntries(tables), exchangeRates, fetchedAt} as unknown as PriceData;
}
