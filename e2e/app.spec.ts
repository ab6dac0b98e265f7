import type {Locator, Page} from '@playwright/test';
import {CLIP_CORNER, palette, PICTURE_CENTRE, playgroundEnv} from './support/demo.js';
import {expectDrawn, recordDrawnText} from './support/drawn-text.js';
import {collectErrors} from './support/errors.js';
import {expect, test} from './support/fixtures.js';
import {expectColor} from './support/pixels.js';
import {copyPlayground} from './support/project.js';
import {withoutReload} from './support/translation.js';
import {startDevServer} from './support/vite.js';

const GERMAN = 'Die ersten 2 Jahre gehen auf uns.';

function radio(page: Page, name: string): Locator {
  return page.getByRole('radio', {name});
}

async function expectDarkAndGerman(page: Page): Promise<void> {
  await expect(radio(page, 'Dark')).toBeChecked();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await expect(radio(page, 'Deutsch')).toBeChecked();
}

test('the app plays the video and remembers its settings', async ({page, own, host, errors}) => {
  const server = own(await startDevServer(own(copyPlayground()), playgroundEnv(host)));
  const url = `${server.url}playground/app/`;
  await recordDrawnText(page);
  await page.goto(url);

  await test.step('the player draws, and plays by keyboard', async () => {
    const canvas = page.locator('motion-canvas-player canvas');
    await expectColor(canvas, PICTURE_CENTRE, palette.sun);
    await page.getByTitle('Play / Pause').press('Enter');
    await expectColor(canvas, CLIP_CORNER, palette.globeBySecond[1]!);
    await page.getByTitle('Play / Pause').press('Enter');
  });

  await test.step('each card shows its code, and fits a phone', async () => {
    await expect(page.locator('.card pre')).toContainText([/\?project/, /setLocale/, /Cached/]);
    await page.setViewportSize({width: 320, height: 700});
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  });

  await test.step('a second tab follows', async () => {
    const other = await page.context().newPage();
    const otherErrors = collectErrors(other);
    await other.goto(url);
    await expect(other.getByTitle('Play / Pause')).toBeVisible();
    await expect(radio(other, 'System')).toBeChecked();

    await withoutReload(page, async () => {
      await radio(page, 'System').press('ArrowLeft');
      await radio(page, 'Deutsch').check();
      await expectDrawn(page, GERMAN);
    });
    await expectDarkAndGerman(other);
    expect(otherErrors).toEqual([]);
    await other.close();
  });

  await test.step('after a restart, when the server has forgotten the language', async () => {
    await page.goto('about:blank');
    await server.restart();
    await page.goto(url);
    await expectDarkAndGerman(page);
    await expectDrawn(page, GERMAN);
  });
  expect(errors).toEqual([]);
});
