import {createHash} from 'node:crypto';
import {readFileSync, writeFileSync} from 'node:fs';
import {gzipSync} from 'node:zlib';
import {describe, expect, test} from 'vitest';
import {testContext} from '../testing/context.js';
import {reply, startHost} from '../testing/host.js';
import {png, wav} from '../testing/media.js';

const sri = (algorithm, text) =>
  `${algorithm}-${createHash(algorithm).update(text).digest('base64')}`;
const post = body => ({fetchOptions: {method: 'POST', body}});

test('simultaneous calls and later servers share one download', async () => {
  const host = await startHost(reply('bytes'));
  const cache = testContext();
  const texts = await Promise.all(
    Array.from({length: 20}, () => cache.text(host.origin, {maxAge: 0})),
  );
  expect(texts).toEqual(Array(20).fill('bytes'));
  expect(await testContext({}, cache.root).text(host.origin)).toBe('bytes');
  expect(host.requests).toHaveLength(1);
});

test('simultaneous calls share one failure', async () => {
  const host = await startHost(reply('', {}, 500));
  const cache = testContext();
  const results = await Promise.allSettled(
    [1, 2, 3].map(() => cache.obtain(host.origin, post('x'))),
  );
  expect(results.map(({reason}) => reason.status)).toEqual([500, 500, 500]);
  expect(host.requests).toHaveLength(1);
});

test('identities whose short keys collide keep their own bytes', async () => {
  const host = await startHost((response, {url, body}) => response.end(url + body));
  const calls = [['/?t=Aa'], ['/?t=BB'], ['/', post('one')], ['/', post('two')]];
  const first = testContext();
  for (const cache of [first, testContext({}, first.root)]) {
    const texts = await Promise.all(
      calls.map(([path, options]) => cache.text(host.origin + path, options)),
    );
    expect(texts).toEqual(['/?t=Aa', '/?t=BB', '/one', '/two']);
  }
  expect(host.requests).toHaveLength(4);
});

test('no header, body or query value reaches the folder', async () => {
  const host = await startHost(reply('bytes'));
  const cache = testContext();
  const url = `http://me:canary@${host.host}/a?token=canary`;
  await cache.obtain(url, {
    fetchOptions: {method: 'POST', body: 'canary', headers: {authorization: 'canary'}},
  });
  await cache.obtain(url, {cacheKey: url});
  expect(cache.files()).toHaveLength(4);
  expect(
    cache
      .files()
      .map(name => name + readFileSync(cache.path(name)))
      .join(),
  ).not.toContain('canary');
});

describe('types and media facts', () => {
  const svg =
    '<?xml version="1.0"?><!-- c --><svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 20"/>';
  test.each([
    ['/x', undefined, png(7, 5), 'image/png', 'png', {width: 7, height: 5}],
    ['/x.jpg', 'binary/octet-stream', png(7, 5), 'image/png', 'png', {width: 7, height: 5}],
    ['/x', 'application/octet-stream', svg, 'image/svg+xml', 'svg', {width: 30, height: 20}],
    ['/raw', 'text/plain; charset=utf-8', svg, 'image/svg+xml', 'svg', {width: 30, height: 20}],
    ['/xml', 'application/xml', svg, 'image/svg+xml', 'svg', {width: 30, height: 20}],
    ['/x', 'Audio/X-WAV; rate=8000', wav(1.5), 'audio/x-wav', 'wav', {duration: 1.5}],
    [
      '/x',
      'image/svg+xml',
      '<svg width="1in" height="36pt"/>',
      'image/svg+xml',
      'svg',
      {width: 96, height: 48},
    ],
    ['/x.csv', undefined, 'a,b', 'text/csv', 'csv', {}],
    ['/x', 'audio/mpeg', 'not audio', 'audio/mpeg', 'mp3', {}],
    ['/x', '../../evil', '', 'application/octet-stream', 'bin', {}],
  ])('%s sent as %s', async (path, type, bytes, mimeType, extension, media) => {
    const host = await startHost(reply(bytes, type ? {'content-type': type} : {}));
    const entry = await testContext().obtain(host.origin + path);
    expect([entry.mimeType, entry.fileName.slice(9), entry.media]).toEqual([
      mimeType,
      extension,
      media,
    ]);
  });

  test('later calls add metadata and correct the type without a download', async () => {
    const host = await startHost(reply('x', {'content-type': 'text/plain'}));
    const cache = testContext();
    const {fileName} = await cache.obtain(host.origin, {metadata: {a: 1}});
    await cache.obtain(host.origin, {metadata: {b: 2}, mimeType: 'text/csv'});
    expect(cache.store.list()).toMatchObject([
      {fileName, mimeType: 'text/csv', metadata: {a: 1, b: 2}},
    ]);
    expect(host.requests).toHaveLength(1);
  });
});

describe('maxAge', () => {
  test.each([
    ['etag', 'if-none-match', '"v1"'],
    ['last-modified', 'if-modified-since', 'Mon, 01 Jan 2024 00:00:00 GMT'],
  ])('revalidates by %s', async (header, condition, value) => {
    const host = await startHost((response, _request, count) =>
      response.writeHead(count === 2 ? 304 : 200, {[header]: value}).end(`v${count}`),
    );
    const cache = testContext();
    const {fileName} = await cache.obtain(host.origin);
    expect(await cache.text(host.origin, {maxAge: 60_000})).toBe('v1');
    expect(await cache.text(host.origin, {maxAge: 0})).toBe('v1');
    expect(host.requests[1].headers[condition]).toBe(value);
    expect(await cache.text(host.origin, {maxAge: 0})).toBe('v3');
    expect(cache.store.list()).toMatchObject([{fileName}]);
  });

  test('serves the old copy while the host is down, but reports a clear refusal', async () => {
    const host = await startHost((response, _request, count) =>
      response.writeHead([200, 503, 404][count - 1]).end('v1'),
    );
    const cache = testContext();
    await cache.obtain(host.origin);
    expect(await cache.text(host.origin, {maxAge: 0})).toBe('v1');
    expect(cache.warnings).toEqual([expect.stringMatching(/copy from \d+ seconds? ago.*HTTP 503/)]);
    await expect(cache.obtain(host.origin, {maxAge: 0})).rejects.toMatchObject({status: 404});
    expect(await cache.text(host.origin)).toBe('v1');
  });
});

describe('integrity', () => {
  test.each(['sha256', 'sha384', 'sha512'])(
    '%s guards downloads and stored copies',
    async algorithm => {
      const host = await startHost((response, _request, count) =>
        response.end(count < 4 ? 'good' : 'new'),
      );
      const cache = testContext();
      const wrong = {integrity: sri(algorithm, 'new')};
      await expect(cache.obtain(host.origin, wrong)).rejects.toMatchObject({code: 'ERR_INTEGRITY'});
      expect(cache.files()).toEqual([]);
      await cache.obtain(host.origin);
      expect(await cache.text(host.origin, {integrity: sri(algorithm, 'good')})).toBe('good');
      await expect(cache.obtain(host.origin, wrong)).rejects.toThrow(sri(algorithm, 'good'));
      expect(await cache.text(host.origin, wrong)).toBe('new');
    },
  );

  test('a mismatch never repeats a POST', async () => {
    const host = await startHost(reply('good'));
    const cache = testContext();
    await cache.obtain(host.origin, post('x'));
    await expect(
      cache.obtain(host.origin, {...post('x'), integrity: sri('sha256', 'other')}),
    ).rejects.toThrow('integrity');
    expect(host.requests).toHaveLength(1);
  });
});

test('offline mode serves any age, names what is missing and sends nothing', async () => {
  const host = await startHost(reply('old'));
  const online = testContext();
  await online.obtain(`${host.origin}/a`);
  const cache = testContext({cache: {offline: true}}, online.root);
  expect(await cache.text(`${host.origin}/a`, {maxAge: 0})).toBe('old');
  await expect(cache.obtain(`${host.origin}/b?k=secret`)).rejects.toMatchObject({
    code: 'ERR_OFFLINE',
    message: expect.stringContaining(`${host.origin}/b is not cached`),
  });
  expect(host.requests).toHaveLength(1);
});

test.each([
  [
    'a declared length',
    response => response.writeHead(200, {'content-length': 2 ** 30}).write('x'),
  ],
  ['a body with no end', response => response.write(Buffer.alloc(2 ** 21))],
  ['a compressed body', reply(gzipSync(Buffer.alloc(2 ** 24)), {'content-encoding': 'gzip'})],
])('maxFileSize stops %s at once', async (_name, handler) => {
  const host = await startHost(handler);
  const cache = testContext({cache: {maxFileSize: 1}});
  await expect(cache.obtain(host.origin)).rejects.toMatchObject({
    code: 'ERR_TOO_LARGE',
    message: expect.stringContaining('cache.maxFileSize'),
  });
  expect(host.requests).toHaveLength(1);
  expect(cache.store.list()).toEqual([]);
});

test('a cut download leaves no file', async () => {
  const host = await startHost(response => response.write('part', () => response.destroy()));
  const cache = testContext({proxy: {retries: 1}});
  await expect(cache.obtain(host.origin)).rejects.toMatchObject({code: 'ERR_INCOMPLETE'});
  expect(cache.files()).toEqual([]);
});

test('a cache path that is a file is a disk error', async () => {
  const host = await startHost(reply('x'));
  const cache = testContext();
  writeFileSync(cache.store.folder, '');
  await expect(cache.obtain(host.origin)).rejects.toMatchObject({
    code: 'ERR_DISK',
    message: expect.stringContaining('cache.cachePath'),
  });
});
