import type {ExchangeRateData} from '../../runtime/quotes/types.js';
import {parseJsonTree} from '../files/json-tree.js';
import type {TextOptions} from '../files/text-file.js';
import {failuresIn, type FailAt, type Tree} from '../files/tree.js';
import {simplify} from './field-names.js';

const SHAPE = 'Write a list of objects like {"currencyCode": "EUR", "exchangeRate": 0.85}.';

export function parseExchangeRates(text: string, file: TextOptions): ExchangeRateData[] {
  const failAt = failuresIn(text, file);
  if (/^\s*</.test(text))
    throw failAt(0, 'This is HTML, perhaps an error page, and not JSON. Point at the raw file.');
  const root = parseJsonTree(text, failAt);
  if (!root?.children || text[root.offset] !== '[')
    throw failAt(root?.offset ?? 0, `This is not a list. ${SHAPE}`);
  return root.children.map(({value}) => readRate(value, failAt));
}

function readRate({children = [], offset}: Tree, failAt: FailAt): ExchangeRateData {
  const fields = new Map<string, Tree>();
  for (const {key, offset, value} of children) {
    if (fields.has(simplify(key)))
      throw failAt(offset, `"${key}" stands twice in this object. Keep one of them.`);
    fields.set(simplify(key), value);
  }
  const textOf = (name: string): string => fields.get(simplify(name))?.text?.trim() ?? '';
  const fail = (name: string, rule: string): Error =>
    failAt(
      fields.get(simplify(name))?.offset ?? offset,
      `${name} "${textOf(name)}" is not ${rule}. ${SHAPE}`,
    );

  const currencyCode = textOf('currencyCode').toUpperCase();
  const exchangeRate = Number(textOf('exchangeRate'));
  if (!/^[A-Z]{3}$/.test(currencyCode)) throw fail('currencyCode', 'a currency code');
  if (!(exchangeRate > 0 && exchangeRate < Infinity)) throw fail('exchangeRate', 'a number over 0');
  return {
    countryCode: textOf('countryCode'),
    currencyName: textOf('currencyName'),
    currencySymbol: textOf('currencySymbol') || currencyCode,
    currencyCode,
    exchangeRate,
    inverseRate: Number(textOf('inverseRate')) || 1 / exchangeRate,
  };
}
