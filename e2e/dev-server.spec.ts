// The page and the dev server together: what crosses the socket, and what survives damage.
import {readFileSync, rmSync, truncateSync, writeFileSync} from 'node:fs';
import {dirname} from 'node:path';
import {startDemoHost} from '../playground/demo-host/server.js';
import {allow} from './support/demo.js';
import {cachedTextIn, cacheIn, failureIn, textIn} from './support/in-page.js';
import {expect, test} from './support/plain-app.js';
import {createProject} from './support/project.js';
import {openPlainPage, plainPage} from './support/templates.js';
import {startDevServer} from './support/vite.js';

test('a warm call sends nothing, even first thing after a reload', async ({page, asset}) => {
  const [warm, cold] = [asset(), asset()];
  await cacheIn(page, warm.url);
  const sent: string[] = [];
  page.on('websocket', socket => socket.on('framesent', ({payload}) => sent.push(`${payload}`)));
  await page.reload();

  expect(await page.evaluate(url => backlot.cached(url), warm.url)).not.toBeNull();
  for (let i = 0; i < 5; i++) await cacheIn(page, warm.url);
  // Messages keep their order, so once this one shows, any earlier one has too.
  await cacheIn(page, cold.url);
  await expect
    .poll(() => sent.filter(message => message.includes('"cache:')))
    .toEqual([expect.stringContaining(cold.url)]);
});

test('writing to the cache never reloads the page', async ({page, app}) => {
  const reloads: string[] = [];
  page.on('websocket', socket =>
    socket.on('framereceived', ({payload}) => {
      const {type, path} = JSON.parse(`${payload}`);
      if (type === 'full-reload') reloads.push(path);
    }),
  );
  // Vite announces a reload for any HTML file that changes. This one marks the end of the wait.
  app.project.write({'marker.html': 'before'});
  await page.reload();
  for (const text of ['first', 'second', 'third']) {
    const url = await page.evaluate(
      text => backlot.Cache.getInstance().cacheBlob('page', new Blob([text], {type: 'text/html'})),
      text,
    );
    expect(await textIn(page, url)).toBe(text);
  }

  await expect(() => {
    app.project.write({'marker.html': 'after'});
    expect(reloads).toContain('/marker.html');
  }).toPass();
  expect(new Set(reloads)).toEqual(new Set(['/marker.html']));
});

test('the browser fetches what the address rule refuses', async ({page, own, app}) => {
  const unlisted = own(await startDemoHost({cors: true, latency: 0}));
  const url = await cacheIn(page, `${unlisted.origin}/logo.svg`);

  expect(readFileSync(app.project.path(url), 'utf8')).toContain('<svg');
  expect(unlisted.requests).toMatchObject([{headers: {origin: new URL(app.server.url).origin}}]);
});

test('when the browser cannot either, the error names proxy.allow', async ({page, host}) => {
  const failure = await failureIn(page, `${host.origin}/logo.svg`);
  expect(failure?.message).toContain('proxy.allow');
});

test('maxAge revalidates by ETag', async ({page, asset}) => {
  const {url, requests} = asset(({headers}, response) =>
    response.writeHead(headers['if-none-match'] ? 304 : 200, {etag: '"v1"'}).end('same'),
  );
  const first = await cacheIn(page, url);

  expect(await cacheIn(page, url, {maxAge: 0})).toBe(first);
  expect(await textIn(page, first)).toBe('same');
  expect(requests().map(({headers}) => headers['if-none-match'])).toEqual([undefined, '"v1"']);
});

const DAMAGE: Record<string, (file: string) => void> = {
  'the folder is deleted': file => rmSync(dirname(file), {recursive: true}),
  'the file is cut short': file => truncateSync(file, 3),
  'the file is overwritten at its own size': file => writeFileSync(file, 'XXXXXXXX'),
};

for (const [name, damage] of Object.entries(DAMAGE)) {
  test(`a URL heals when ${name} mid-run`, async ({page, app, asset}) => {
    const {url, requests} = asset('original');
    const local = await cacheIn(page, url);
    expect(await textIn(page, local)).toBe('original');
    damage(app.project.path(local));

    expect(await textIn(page, await cacheIn(page, url))).toBe('original');
    expect(readFileSync(app.project.path(local), 'utf8')).toBe('original');
    expect(requests()).toHaveLength(2);
  });
}

test('BACKLOT_OFFLINE and the config reach the page', async ({page, own, host}) => {
  const options = {
    ...allow(host),
    cache: {cachePath: 'media/remote', ignoreParams: ['sig'], maxFileSize: 0.01},
  };
  const project = own(createProject(plainPage(options)));
  const server = own(await startDevServer(project));
  await openPlainPage(page, server.url);

  expect(await cacheIn(page, `${host.origin}/logo.svg?sig=1`)).toMatch(/^\/media\/remote\//);
  expect(await failureIn(page, `${host.origin}/globe.mp4`)).toEqual({
    code: 'ERR_TOO_LARGE',
    message: expect.stringContaining('maxFileSize'),
  });

  await page.goto('about:blank');
  await server.restart({BACKLOT_OFFLINE: '1'});
  await openPlainPage(page, server.url);
  expect(await cachedTextIn(page, `${host.origin}/logo.svg?sig=2`)).toContain('<svg');
  expect(await failureIn(page, `${host.origin}/dusk.png`)).toMatchObject({code: 'ERR_OFFLINE'});
  expect(host.requests.map(({url}) => url)).toEqual(['/logo.svg?sig=1', '/globe.mp4']);
});

test('a call fails, and does not hang, when the server dies', async ({page, own, host}) => {
  const server = own(await startDevServer(own(createProject(plainPage(allow(host))))));
  host.routes.set('/endless', (_, response) => response.write('part', () => void server.stop()));
  await openPlainPage(page, server.url);

  expect(await failureIn(page, `${host.origin}/endless`)).toMatchObject({code: 'ERR_DISCONNECTED'});
});

test('a failed POST is not sent again by a re-run, unless the host refused it', async ({
  page,
  asset,
}) => {
  for (const [status, requests] of [
    [503, 1],
    [401, 2],
  ]) {
    const speech = asset((_, response) => response.writeHead(status!).end());
    const options = {fetchOptions: {method: 'POST', body: 'hi'}};
    for (let run = 0; run < 2; run++) {
      await page.evaluate(({url, options}) => backlot.cache(url, options).catch(() => null), {
        url: speech.url,
        options,
      });
    }
    expect(speech.requests()).toHaveLength(requests!);
  }
});

test('the last blob wins, and a bare URL finds what was cached with options', async ({
  page,
  asset,
}) => {
  const results = await page.evaluate(
    async url => {
      const store = backlot.Cache.getInstance();
      await Promise.all(
        [5e6, 1].map(size => store.cacheBlob('raced', new Blob([new Uint8Array(size)]))),
      );
      await backlot.cache(url, {ignoreParams: ['sig']});
      return [
        (await (await fetch(store.get('raced')!.url)).blob()).size,
        backlot.cacheInfo(url)?.size,
      ];
    },
    `${asset('hello').url}?sig=1`,
  );
  expect(results).toEqual([1, 5]);
});
