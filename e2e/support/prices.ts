// A one-row price list, for projects that draw the price of .com and then the rates' currency.
import type {Page} from '@playwright/test';
import {expectDrawn} from './drawn-text.js';
import type {Files, Project} from './project.js';
import {withoutReload} from './translation.js';

const LIST = 'prices/unified-create-prices.csv';

/** Options for `backlot()`. Without them it would fetch the default list. */
export const PRICE_OPTIONS = {prices: {source: 'prices'}};

export const PRICE_FILES: Files = {
  [LIST]: 'tld,currency,amount\ncom,USD,10.00\n',
  'prices/exchange-rates.json': '[{"currencyCode": "NGN", "exchangeRate": 1500}]',
};

/** Doubles the price in an open page, which needs `recordDrawnText`. */
export async function expectPriceEdit(page: Page, project: Project): Promise<void> {
  await expectDrawn(page, '$10.75 NGN');
  await withoutReload(page, async () => {
    project.edit(LIST, '10.00', '20.00');
    await expectDrawn(page, '$21.50 NGN');
  });
}
