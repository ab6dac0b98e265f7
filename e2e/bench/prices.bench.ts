import {backlot} from '../../dist/plugin/vite.js';
import {DomainQuotes, type DomainQuoteConfig} from '../../dist/runtime/quotes/index.js';
import {test} from '../support/fixtures.js';
import {bundleSize, race, report, timed} from './measure.js';

const QUOTES = 200_000;
const options = {discountCodes: ['SAVE'], now: Date.parse('2026-01-01')};

function configOf(size: number): DomainQuoteConfig {
  const extensions = Array.from({length: size}, (_, n) => `ext${n}`);
  const euro = {
    countryCode: '',
    currencyName: '',
    currencySymbol: '€',
    currencyCode: 'EUR',
    exchangeRate: 0.85496518,
    inverseRate: 0,
  };
  return {
    createPrices: Object.fromEntries(
      extensions.map((name, n) => [name, (500 + ((n * 7919) % 9000)) / 100]),
    ),
    exchangeRates: [euro],
    supportedCurrencies: ['USD', 'EUR'],
    vatRate: 0.075,
    discounts: {SAVE: {rate: 0.15, extensions, startAt: '2020-01-01', endAt: '2040-01-01'}},
  };
}

/** The same steps in floats, with the same indexes, so that only the arithmetic differs. */
function floatQuotes({createPrices, exchangeRates, discounts, vatRate}: DomainQuoteConfig) {
  const round = (value: number) => Number(value.toFixed(2));
  const prices = new Map(Object.entries(createPrices) as [string, number][]);
  const rates = new Map(exchangeRates.map(row => [row.currencyCode, row]));
  const offers = new Map(
    Object.entries(discounts).map(([code, {rate, extensions, startAt, endAt}]) => [
      code,
      {rate, extensions: new Set(extensions), start: Date.parse(startAt), end: Date.parse(endAt)},
    ]),
  );
  return {
    getQuoteSync(extension: string, currency: string, {discountCodes, now}: typeof options) {
      const {exchangeRate, currencySymbol: symbol} = rates.get(currency)!;
      const basePrice = round(prices.get(extension)! * exchangeRate);
      let discount = 0;
      for (const code of discountCodes) {
        const {rate, extensions, start, end} = offers.get(code)!;
        if (start <= now && now <= end && extensions.has(extension))
          discount = Math.max(discount, round(basePrice * rate));
      }
      const subtotal = round(basePrice - discount);
      const tax = round(subtotal * vatRate);
      return {
        extension,
        currency,
        basePrice,
        discount,
        tax,
        totalPrice: round(subtotal + tax),
        symbol,
      };
    },
  };
}

function quoting(quotes: ReturnType<typeof floatQuotes>) {
  const names = Array.from({length: 1000}, (_, n) => `ext${n}`);
  return () =>
    timed(() => {
      let sum = 0;
      for (let n = 0; n < QUOTES; n++)
        sum += quotes.getQuoteSync(names[n % 1000]!, 'EUR', options).totalPrice;
      return sum;
    });
}

test('quotes', async () => {
  const times = await race(11, {
    'exact ms': quoting(new DomainQuotes(configOf(1000))),
    'floats ms': quoting(floatQuotes(configOf(1000))),
    'exact with 100,000 ms': quoting(new DomainQuotes(configOf(100_000))),
  });
  report(
    'Exact quotes against toFixed',
    times['floats ms'] / times['exact ms'],
    '× faster',
    '≥ 1, aim 2',
    times,
  );
  report(
    'With tables 100 times as large',
    times['exact with 100,000 ms'] / times['exact ms'],
    '× the time',
    'about 1',
  );
});

test('size of quotes', async () => {
  report(
    '/quotes',
    await bundleSize(`export * from 'motion-backlot/quotes';`),
    ' kB gzipped',
    '≤ 6',
  );
});

test('size of the real list', async () => {
  const source = process.env.BACKLOT_REAL_PRICES;
  test.skip(!source, 'Set BACKLOT_REAL_PRICES to a folder with the published list.');
  const size = await bundleSize(`import data from 'virtual:backlot/prices'; window.data = data;`, [
    backlot({prices: {source}}),
  ]);
  report('The real list', size, ' kB gzipped', '≤ 25');
});
