import {expectSnippet, playgroundEnv, PRICE_TIME, PRICES} from '../support/demo.js';
import {expectDrawn, recordDrawnText} from '../support/drawn-text.js';
import {openEditor} from '../support/editor.js';
import {expect, test} from '../support/fixtures.js';
import {fontGaps} from '../support/glyphs.js';
import {copyPlayground} from '../support/project.js';
import {exposeSetLocale, switchLocale, withoutReload} from '../support/translation.js';
import {startDevServer} from '../support/vite.js';

const SALE_LINES = {
  en: '25% off 6 extensions',
  de: '25 % Rabatt auf 6 Endungen',
  ar: /على [6٦] امتدادات/,
  ja: '6種類のドメインが25%オフ',
  'en-XA': /^\[25% .* 6 .*\]$/,
};

/** How far the scene's margins are from its centre, give or take a glyph's overhang. */
const MARGIN = 825;

test('the price and code scenes fit in every locale, and follow the price list @long', async ({
  page,
  own,
  host,
  errors,
}) => {
  const project = own(copyPlayground());
  exposeSetLocale(project, 'playground/scenes/price.tsx');
  const server = own(await startDevServer(project, playgroundEnv(host)));
  await recordDrawnText(page);
  const editor = await openEditor(page, server.url);
  await editor.seek(PRICE_TIME);

  async function expectWholeTexts(): Promise<void> {
    for (const {text, font, left, right} of await page.evaluate(() => [...drawnTexts.values()])) {
      // <Txt> starts with an empty line, <Code> draws its spaces, and the editor draws frame numbers.
      if (/^-?\d*\s*$/.test(text)) continue;
      expect(await fontGaps(page, text, font), text).toEqual([]);
      expect(Math.max(-left, right), `${text} fits`).toBeLessThan(MARGIN);
    }
  }

  await withoutReload(page, async () => {
    for (const locale of Object.keys(PRICES) as (keyof typeof PRICES)[]) {
      await test.step(locale, async () => {
        if (locale !== 'en') await switchLocale(page, locale);
        await expectDrawn(page, SALE_LINES[locale]);
        // From here on, only this locale's frame counts.
        await page.evaluate(() => drawnTexts.clear());
        await editor.redraw();
        for (const price of PRICES[locale]) await expectDrawn(page, price);
        await expectWholeTexts();

        await editor.seek((await editor.duration()) - 0.5);
        await page.evaluate(() => drawnTexts.clear());
        await editor.redraw();
        await expectSnippet(page);
        await expectWholeTexts();
        await editor.seek(PRICE_TIME);
      });
    }

    await test.step('an edit of the list', async () => {
      project.edit('playground/prices/unified-create-prices.csv', 'USD,18.40', 'USD,20.00');
      await expectDrawn(page, '$22.00');
      await expectDrawn(page, '$16.50');
    });
  });
  expect(errors).toEqual([]);
});
