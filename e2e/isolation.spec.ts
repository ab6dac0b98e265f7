// Neither cached content nor another site gets the dev origin's powers.
import {existsSync} from 'node:fs';
import {cacheIn} from './support/in-page.js';
import {expect, test} from './support/plain-app.js';

const SCRIPT = `<script>localStorage.setItem('ran', 'yes')</script>`;
const DOCUMENTS = {
  'text/html': `<p id="content">Hello</p>${SCRIPT}`,
  'image/svg+xml': `<svg xmlns="http://www.w3.org/2000/svg"><g id="content"/>${SCRIPT}</svg>`,
};

for (const [type, content] of Object.entries(DOCUMENTS)) {
  test(`cached ${type} cannot run script`, async ({page, context, app, asset}) => {
    const {url} = asset((_, response) => response.setHeader('content-type', type).end(content));
    const local = await cacheIn(page, url);

    const tab = await context.newPage();
    // Vite also knows the file by its absolute path.
    for (const path of [local, `/@fs${app.project.path(local)}`]) {
      await tab.goto(new URL(path, app.server.url).href);
      await expect(tab.locator('#content')).toBeAttached();
    }
    expect(await page.evaluate(() => localStorage.getItem('ran'))).toBeNull();
  });
}

// Another port of the same address counts as the same site, and another name as a different one.
for (const hostname of ['127.0.0.1', 'localhost']) {
  test(`a page on another origin at ${hostname} cannot clear or read the cache`, async ({
    page,
    app,
    asset,
    host,
  }) => {
    const local = await cacheIn(page, asset().url);
    const cleanup = `${app.server.url}__cache-cleanup`;
    host.routes.set('/', (_, response) =>
      response.setHeader('content-type', 'text/html').end(`<a href="${cleanup}">Link</a>`),
    );
    await page.goto(host.origin.replace('localhost', hostname));

    const read = await page.evaluate(
      async ([cleanup, file]) => {
        const embed = (tag: 'img' | 'iframe') =>
          new Promise(settle => {
            const attributes = {src: cleanup, onload: settle, onerror: settle};
            document.body.append(Object.assign(document.createElement(tag), attributes));
          });
        await Promise.allSettled([
          fetch(cleanup),
          fetch(cleanup, {method: 'POST', mode: 'no-cors'}),
          embed('img'),
          embed('iframe'),
        ]);
        return fetch(file).then(
          response => response.ok,
          () => false,
        );
      },
      [cleanup, new URL(local, app.server.url).href] as const,
    );
    const answer = page.waitForResponse(response => response.request().isNavigationRequest());
    await page.getByRole('link').click();

    expect((await answer).status()).toBe(403);
    expect(read).toBe(false);
    expect(existsSync(app.project.path(local))).toBe(true);
  });
}
