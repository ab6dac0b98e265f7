import type {BrowserContext, Page} from '@playwright/test';
import type * as Library from '../runtime/storage/index.js';
import {contract} from '../runtime/storage/testing/contract.js';
import {expect, test as base} from './support/fixtures.js';
import {createProject} from './support/project.js';
import {htmlPage, plainPage} from './support/templates.js';
import {startDevServer} from './support/vite.js';

declare const library: typeof Library;
declare const cached: Library.CachedStorage;
declare const heard: unknown[];

const test = base.extend<object, {url: string}>({
  url: [
    async ({ownForWorker: own}, use) => {
      const files = {
        ...plainPage(null),
        'main.js': `import * as library from 'motion-backlot/storage';
          const heard = [];
          const cached = new library.CachedStorage({
            storage: new library.LocalStorage(),
            flushDelay: Number(location.hash.slice(1) || 1e6),
            cachedKeys: ['*'],
            merge: (key, ours, theirs) => [...theirs, ...ours],
            onError: error => heard.push(error.name),
          });
          cached.start();
          cached.onExternalChange(change => heard.push(change));
          Object.assign(window, {library, cached, heard});`,
        'worker.js': `import {LocalStorage} from 'motion-backlot/storage';
          import {memoize} from 'motion-backlot/memoize';
          import 'motion-backlot/required';
          postMessage([LocalStorage.isAvailable(), memoize(n => n + 1)(1), 'required' in self]);`,
        'other.html': htmlPage('./main.js'),
      };
      await use(own(await startDevServer(own(createProject(files)))).url);
    },
    {scope: 'worker'},
  ],
});

async function openTab(context: BrowserContext, url: string): Promise<Page> {
  const page = await context.newPage();
  await page.goto(url);
  await page.waitForFunction(() => 'heard' in window);
  return page;
}

const stored = (page: Page, key: string) => page.evaluate(key => localStorage.getItem(key), key);

for (const storage of ['new library.LocalStorage()', 'cached']) {
  test(`${storage} keeps the contract`, async ({context, url}) => {
    const page = await openTab(context, url);
    const rules = await page.evaluate<ReturnType<typeof contract>>(`(${contract})(${storage})`);
    expect(Object.keys(rules)).not.toEqual([]);
    for (const [rule, [actual, expected]] of Object.entries(rules))
      expect(actual, rule).toEqual(expected);
  });
}

test("another tab's writes are heard and merged, and its clear() drops the buffer", async ({
  context,
  url,
}) => {
  const [other, page] = [await openTab(context, url), await openTab(context, url)];
  await page.evaluate(() => cached.set('list', ['ours']));
  expect(await stored(page, 'list')).toBeNull();
  await other.evaluate(() => {
    localStorage.setItem('junk', '{');
    new library.LocalStorage().set('list', ['theirs']);
  });
  await expect.poll(() => stored(other, 'list')).toBe('["theirs","ours"]');
  expect(await page.evaluate(() => [cached.get('junk'), cached.has('junk')])).toEqual([null, true]);

  await page.evaluate(() => cached.set('draft', 1));
  await other.evaluate(() => localStorage.clear());
  await expect
    .poll(() => page.evaluate(() => heard))
    .toEqual([
      {key: 'junk', value: undefined, prevValue: null},
      {key: 'list', value: ['theirs'], prevValue: null},
      {key: null, value: null, prevValue: null},
    ]);
  expect(await page.evaluate(() => (cached.flush(), cached.keys()))).toEqual([]);
});

for (const [event, leave] of Object.entries({
  closes: (page: Page) => page.close({runBeforeUnload: true}),
  navigates: (page: Page) => page.goto('about:blank'),
  blurs: (page: Page) =>
    page.evaluate(() =>
      document.body.appendChild(document.createElement('iframe')).contentWindow!.focus(),
    ),
  // A headless tab never hides by itself.
  hides: (page: Page) =>
    page.evaluate(() => {
      Object.defineProperty(document, 'visibilityState', {value: 'hidden'});
      document.dispatchEvent(new Event('visibilitychange', {bubbles: true}));
    }),
})) {
  test(`a buffered write is flushed when the tab ${event}`, async ({context, url}) => {
    const [other, page] = [await openTab(context, url), await openTab(context, url)];
    await page.evaluate(() => cached.set('draft', 'kept'));
    expect(await stored(page, 'draft')).toBeNull();
    await leave(page);
    await expect.poll(() => stored(other, 'draft')).toBe('"kept"');
  });
}

test('a full quota is reported, and the value is written once there is room', async ({
  context,
  url,
}) => {
  const page = await openTab(context, `${url}#20`);
  const reported = await page.evaluate(() => {
    const errors = new Set<string>();
    const storage = new library.LocalStorage({onFull: ({error}) => errors.add(error.name)});
    for (let size = 2 ** 22, n = 0; size >= 1; size /= 2)
      while (storage.set(`fill${n++}`, 'x'.repeat(size)));
    cached.set('draft', 'x'.repeat(1000));
    return [...errors];
  });
  expect(reported).toEqual(['QuotaExceededError']);
  await expect.poll(() => page.evaluate(() => heard[1])).toBe('QuotaExceededError');
  expect(
    await page.evaluate(() => [cached.get('draft').length, localStorage.getItem('draft')]),
  ).toEqual([1000, null]);
  await page.evaluate(() => localStorage.removeItem('fill0'));
  await expect.poll(() => stored(page, 'draft')).toHaveLength(1002);
});

test('the libraries load in a worker, and where storage is blocked', async ({context, url}) => {
  const page = await openTab(context, url);
  const fromWorker = page.evaluate(
    () =>
      new Promise(
        resolve =>
          (new Worker('/worker.js', {type: 'module'}).onmessage = ({data}) => resolve(data)),
      ),
  );
  expect(await fromWorker).toEqual([false, 2, true]);
  expect(await page.evaluate(() => library.LocalStorage.isAvailable())).toBe(true);

  // A sandboxed page has an opaque origin, where even reading `localStorage` throws.
  await context.route(`${url}**`, async route => {
    const response = await route.fetch();
    const headers = {
      'content-security-policy': 'sandbox allow-scripts',
      'access-control-allow-origin': '*',
    };
    await route.fulfill({response, headers: {...response.headers(), ...headers}});
  });
  const blocked = await openTab(context, `${url}other.html`);
  expect(await blocked.evaluate(() => library.LocalStorage.isAvailable())).toBe(false);
});
