import type {Locator, Page} from '@playwright/test';
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {readFileSync} from 'node:fs';
import {expectAccessible} from '../support/axe.js';
import {CLIP_CORNER, palette, PICTURE_CENTRE, PRICES} from '../support/demo.js';
import {expectDrawn, recordDrawnText} from '../support/drawn-text.js';
import {openEditor} from '../support/editor.js';
import {collectErrors} from '../support/errors.js';
import {expect, test} from '../support/fixtures.js';
import {expectColor, expectColorInPassing} from '../support/pixels.js';
import {CHECKOUT, copyPlayground, createProject} from '../support/project.js';
import {withoutReload} from '../support/translation.js';
import {freePort, startDevServer} from '../support/vite.js';

const GERMAN = 'Die ersten 2 Jahre gehen auf uns.';
const OFFERS = {
  العربية: /أول سنتين/,
  Deutsch: GERMAN,
  日本語: /最初の2年間/,
  Pseudo: /^\[Ý.* 2 .*\]$/,
  English: 'Your first 2 years are on us.',
};
const MARKUP = '<img/src=x>';

function radio(page: Page, name: string): Locator {
  return page.getByRole('radio', {name});
}

function card(page: Page, name: string): Locator {
  return page.getByRole('region', {name});
}

function button(page: Page, name: string): Locator {
  return page.getByRole('button', {name, exact: true});
}

async function recordPlayedMedia(page: Page): Promise<void> {
  await page.addInitScript(() => {
    const played: string[] = [];
    const {play} = HTMLMediaElement.prototype;
    HTMLAudioElement.prototype.play = function () {
      played.push(this.src);
      return play.call(this);
    };
    Object.assign(window, {played});
  });
}

async function expectRemembered(page: Page): Promise<void> {
  await expect(radio(page, 'Dark')).toBeChecked();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await expect(radio(page, 'Deutsch')).toBeChecked();
  await expect(page.getByRole('searchbox')).toHaveValue('studio');
  await expect(radio(page, 'Renew')).toBeChecked();
  await expect(radio(page, 'NGN')).toBeChecked();
  await expect(card(page, 'Quote').getByRole('listitem')).toHaveText([/^STAY15 took off/]);
}

test('`npm start` opens the app page', async ({own, request}) => {
  const folder = own(
    createProject({'browser.js': 'console.log("Opened " + process.argv.at(-1));'}),
  );
  const env = {
    ...process.env,
    CI: '',
    DISPLAY: ':0',
    DEMO_HOST: 'off',
    BROWSER: folder.path('browser.js'),
  };
  const args = ['scripts/start.js', '--host', '127.0.0.1', '--port', `${await freePort()}`];
  const child = spawn(process.execPath, args, {cwd: CHECKOUT, env});
  own({stop: async () => void (child.kill() && (await once(child, 'exit')))});
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', chunk => (output += chunk));

  await expect.poll(() => output).toMatch(/Opened \S+\n/);
  const page = await request.get(/Opened (\S+)/.exec(output)![1]!);
  expect(await page.text()).toContain('<title>motion-backlot playground</title>');
});

test('every control of the app works', async ({page, own, errors}) => {
  const project = own(copyPlayground());
  const ports = {DEMO_HOST_PORT: `${await freePort()}`, DEMO_TLS_PORT: `${await freePort()}`};
  const server = own(await startDevServer(project, ports));
  const control = `${server.url}__demo-host`;
  const hostState = async () => (await page.request.get(control)).json();
  const url = `${server.url}playground/app/`;
  await recordDrawnText(page);
  await recordPlayedMedia(page);
  await page.goto(url);
  const voice = () => page.evaluate('played[0]');

  await test.step('the player draws, and plays by keyboard, with its voice on the first visit', async () => {
    const canvas = page.locator('motion-canvas-player canvas');
    await expectColor(canvas, PICTURE_CENTRE, palette.sun);
    const toggle = () => page.getByTitle('Play / Pause').press('Enter');
    await expectColorInPassing(canvas, CLIP_CORNER, palette.globeBySecond[1]!, toggle);
    await expect.poll(voice).toMatch(/\.wav$/);
    await toggle();
    // It may have played on into the next scene, and the steps below read the first.
    await page.evaluate(`document.querySelector('motion-canvas-player').player.requestSeek(0)`);
    await expectColor(canvas, PICTURE_CENTRE, palette.sun);
  });

  await test.step('every language is drawn, with no reload', () =>
    withoutReload(page, async () => {
      for (const [name, text] of Object.entries(OFFERS)) {
        await page.evaluate(() => drawnTexts.clear());
        await radio(page, name).check();
        await expectDrawn(page, text);
      }
    }));

  await test.step('every theme', async () => {
    for (const [name, scheme] of Object.entries({
      Light: 'light',
      Dark: 'dark',
      System: 'light dark',
    })) {
      await radio(page, name).check();
      await expect(page.locator('html')).toHaveCSS('color-scheme', scheme);
    }
  });

  const address = page.getByRole('textbox', {name: 'URL'});
  const timings = card(page, 'Cache any URL').getByRole('definition');
  const failure = card(page, 'Cache any URL').getByRole('alert');
  const preview = page.getByRole('img', {name: 'The cached image'});
  const hostStatus = card(page, 'Break the host').getByRole('status');
  const off = page.getByRole('switch', {name: 'Turn the host off'});
  const keyChanged = page.getByRole('switch', {name: 'Change its TLS key'});
  const firstUrl = await address.inputValue();

  await test.step('a URL is cached with one request', async () => {
    const {requests} = await hostState();
    await address.press('Enter');
    await expect(timings).toHaveText([/^[\d.]+ ms$/, / ms$/, 'image/png', /bytes$/]);
    const [cold, warm] = (await timings.allTextContents()).map(text =>
      parseFloat(text.replace('<', '')),
    );
    expect(warm).toBeLessThan(cold!);
    await expect(preview).not.toHaveJSProperty('naturalWidth', 0);
    await expect(hostStatus).toContainText(`seen: ${requests + 1}.`);
  });

  await test.step('with the host off, what is cached loads and nothing else does', async () => {
    await off.press('Space');
    await expect(hostStatus).toContainText('The host is off.');
    await button(page, 'Cache a fresh URL').press('Enter');
    await expect(failure).toContainText('ERR_NETWORK');
    await address.fill(firstUrl);
    await button(page, 'Cache this URL').click();
    await expect(timings.first()).toHaveText('already cached');
    await expect(preview).not.toHaveJSProperty('naturalWidth', 0);
    await expect(failure).toBeEmpty();
    await off.click();
    await expect(hostStatus).toContainText('on, with its pinned key');
  });

  await test.step('with another key, the host gets no request', async () => {
    await keyChanged.click();
    await expect(hostStatus).toContainText('not pinned');
    const before = await hostState();
    await button(page, 'Cache a fresh URL').click();
    await expect(failure).toHaveText(/^ERR_PIN_MISMATCH .* If the host really changed its key/);
    expect(await hostState()).toEqual(before);
  });

  await test.step('only its own page may flip the switches', async () => {
    const post = async (origin: string, data: object) =>
      (await page.request.post(control, {headers: {origin}, data})).status();
    expect(await post(`http://localhost:${ports.DEMO_HOST_PORT}`, {off: true})).toBe(403);
    expect(await post(new URL(url).origin, {off: 'yes'})).toBe(400);
    expect(await hostState()).toMatchObject({off: false, keyChanged: true});
  });

  const quote = card(page, 'Quote');
  const amounts = quote.getByRole('definition');
  const verdicts = quote.getByRole('listitem');
  const search = page.getByRole('searchbox', {name: 'Extension'});
  const codes = page.getByRole('textbox', {name: 'Discount codes'});

  await test.step('a quote has its breakdown, and follows the price list', async () => {
    await expect(amounts).toHaveText(['$18.40', '−$4.60', '$1.38', PRICES.en[1]!]);
    await expect(verdicts).toHaveText(['HELLO25 took off $4.60.', 'EARLYBIRD has expired.']);
    await radio(page, 'USD').press('ArrowRight');
    await expect(amounts.last()).toHaveText('€13.87');
    for (const [name, total] of Object.entries({
      JPY: '¥2,298',
      KWD: /KWD\s4\.662/,
      USD: '$15.18',
    })) {
      await radio(page, name).check();
      await expect(amounts.last()).toHaveText(total);
    }
    await radio(page, 'Transfer').check();
    await expect(amounts.first()).toHaveText('$20.60');
    await radio(page, 'Register').check();
    await withoutReload(page, async () => {
      project.edit('playground/prices/unified-create-prices.csv', 'USD,18.40', 'USD,20.00');
      await expect(amounts.last()).toHaveText('$16.50');
    });
  });

  await test.step('markup is shown as text', async () => {
    await search.fill(MARKUP);
    await expect(quote.getByRole('status')).toHaveText(/^This shop does not sell “<img/);
    await search.fill('stu');
    await expect(quote.getByRole('status')).toHaveText(/^This shop does not sell “stu”/);
    await page.keyboard.press('Tab');
    await expect(button(page, '.studio')).toBeFocused();
    await page.keyboard.press('Enter');
    await expect(search).toBeFocused();
    await codes.fill(`${MARKUP} stay15 naira10`);
    await expect(verdicts).toHaveText([
      '<IMG/SRC=X> is not a code of this shop.',
      'STAY15 is for another kind of transaction.',
      'NAIRA10 has a condition that this order does not meet.',
    ]);
    await expect(quote.locator('img')).toHaveCount(0);
  });

  await test.step('each card shows its code, passes axe and fits a phone', async () => {
    const code = [
      /\?project.*setLocale/s,
      /cache\(url\)/,
      /pins:/,
      /explain/,
      /Cached/,
      /"<< title \| translate >>"/,
    ];
    await expect(page.locator('.card pre')).toContainText(code);
    await expectAccessible(page);
    await page.setViewportSize({width: 320, height: 700});
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  });

  await test.step('a second tab follows', async () => {
    const other = await page.context().newPage();
    const otherErrors = collectErrors(other);
    await other.goto(url);
    await expect(other.getByTitle('Play / Pause')).toBeVisible();
    await expect(radio(other, 'System')).toBeChecked();
    await expect(other.getByRole('switch', {name: 'TLS key'})).toBeChecked();

    await keyChanged.press('Space');
    await expect(other.getByRole('switch', {name: 'TLS key'})).not.toBeChecked();
    await button(page, 'Cache this URL').click();
    await expect(preview).toBeVisible();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);

    await codes.fill('stay15');
    await radio(page, 'Renew').check();
    await radio(page, 'NGN').check();

    await withoutReload(page, async () => {
      await radio(page, 'System').press('ArrowLeft');
      await radio(page, 'Deutsch').check();
      await expectDrawn(page, GERMAN);
    });
    await expectRemembered(other);
    expect(otherErrors).toEqual([]);
    await other.close();
  });

  await test.step('after a restart with no host, when the server has forgotten the language', async () => {
    await page.goto('about:blank');
    await server.restart({DEMO_HOST: 'off'});
    await page.goto(url);
    await expectRemembered(page);
    await expectDrawn(page, GERMAN);
    await expect(hostStatus).toContainText('does not run the demo host');
    await expect(off).toBeDisabled();
  });

  await test.step('the link opens the editor, in the same language', async () => {
    await page.setViewportSize({width: 1440, height: 900});
    await openEditor(page, () => page.getByRole('link', {name: 'Open the editor'}).press('Enter'));
    await expect(page.getByTitle('Backlot')).toBeAttached();
    await expectDrawn(page, GERMAN);
  });

  await test.step('the app follows the editor, and never the other way', async () => {
    await page.getByTitle('Backlot').click();
    const picker = page.locator('#backlot-pane').getByRole('combobox');
    await picker.selectOption({label: 'ja'});
    await expect(page.getByRole('button', {name: 'Render ja'})).toBeVisible();
    const app = await page.context().newPage();
    await app.goto(url);
    await expect(app.getByTitle('Play / Pause')).toBeVisible();
    await expect(radio(app, '日本語')).toBeChecked();

    project.write({
      'playground/locales/fr.yaml': readFileSync(project.path('playground/locales/en.yaml')),
    });
    await expect(radio(app, 'français')).toBeAttached();
    await expect(picker).toContainText('fr');
    await radio(app, 'English').check();
    await expect(page.getByRole('button', {name: 'Render en'})).toBeVisible();
    await app.reload();
    await expect(app.getByTitle('Play / Pause')).toBeVisible();
    await expect(radio(app, 'English')).toBeChecked();
  });
  expect(server.output()).toContain(`App:     ${url}`);
  expect(server.output(), 'no late dependency reloaded the page').not.toContain('reloading');
  expect(errors).toEqual([]);
});
