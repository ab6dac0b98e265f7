import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import {join} from 'node:path';
import fc from 'fast-check';
import {describe, expect, test, vi} from 'vitest';
import {generateCacheKey} from '../../runtime/cache/identity.js';
import {testContext, wantedFor} from '../testing/context.js';
import {reply, startHost} from '../testing/host.js';
import {wav} from '../testing/media.js';
import {writeFiles} from '../testing/temp-folder.js';

const plain = {'content-type': 'text/plain'};

function legacyFiles(cacheKey, content, fields = {}) {
  const fileName = `${cacheKey}.wav`;
  const meta = {
    cacheKey,
    mimeType: 'audio/wav',
    fileSize: content.length,
    fileName,
    createdAt: '2024-01-01T12:00:00.000Z',
  };
  return {[fileName]: content, [`${cacheKey}.meta.json`]: JSON.stringify({...meta, ...fields})};
}

test('writes the layout and fields of motion-canvas-cache', async () => {
  const host = await startHost(reply('hello', plain));
  const cache = testContext();
  const key = generateCacheKey(`${host.origin}/a`);
  await cache.obtain(`${host.origin}/a`, {metadata: {duration: 3.5}});
  await cache.obtain(`${host.origin}/a`, {cacheKey: 'my-key'});
  expect(cache.files()).toEqual([
    `${key}.meta.json`,
    `${key}.txt`,
    'my-key.meta.json',
    'my-key.txt',
  ]);
  expect(JSON.parse(readFileSync(cache.path(`${key}.meta.json`), 'utf8'))).toMatchObject({
    cacheKey: key,
    mimeType: 'text/plain',
    fileSize: 5,
    fileName: `${key}.txt`,
    createdAt: expect.stringMatching(/^\d{4}-.*Z$/),
    duration: 3.5,
    backlot: {version: 1, digests: ['sha256-LPJNul+wow4m6DsqxbninhsWHlwfp0JecwQzYpOLmCQ=']},
  });
});

test('opens a folder in format 1', async () => {
  const cache = testContext({cache: {offline: true}});
  writeFiles(cache.store.folder, {
    '4aa4dd0f.txt': 'hello',
    '4aa4dd0f.meta.json': `{"cacheKey": "4aa4dd0f", "mimeType": "text/plain", "fileSize": 5,
      "fileName": "4aa4dd0f.txt", "createdAt": "2026-01-01T00:00:00.000Z", "title": "Hi",
      "backlot": {"version": 1, "id": "801cf156754ca6c73732c56d1038c3a7f67e7f9948a3e66566c59c5cfefe3737", "key": "4aa4dd0f",
        "source": "http://127.0.0.1:9911/a.png", "media": {}, "checkedAt": 1767225600000,
        "digests": ["sha256-LPJNul+wow4m6DsqxbninhsWHlwfp0JecwQzYpOLmCQ="]}}`,
  });
  expect(await cache.obtain('http://127.0.0.1:9911/a.png')).toMatchObject({
    size: 5,
    metadata: {title: 'Hi'},
  });
});

describe('a folder from motion-canvas-cache', () => {
  test('opens with nothing fetched', async () => {
    const host = await startHost(reply('new'));
    const cache = testContext();
    const url = `${host.origin}/tts`;
    const paid = {cacheKeyOptions: ['hi', 'voice'], fetchOptions: {method: 'POST', body: 'hi'}};
    writeFiles(cache.store.folder, {
      ...legacyFiles(generateCacheKey(url), wav(1), {title: 'One'}),
      ...legacyFiles(generateCacheKey(url, ['hi', 'voice']), wav(2)),
      ...legacyFiles('Hello, world!', wav(3)),
      ...legacyFiles(generateCacheKey(`${url}?sig=1`, ['x']), wav(4)),
    });
    for (const [signature, {obtain}] of [
      [1, cache],
      [2, testContext({}, cache.root)],
    ]) {
      expect(await obtain(url)).toMatchObject({media: {duration: 1}, metadata: {title: 'One'}});
      expect(await obtain(url, paid)).toMatchObject({media: {duration: 2}});
      expect(await obtain(url, {cacheKey: 'Hello, world!'})).toMatchObject({
        fileName: 'Hello, world!.wav',
      });
      const signed = {cacheKeyOptions: ['x'], ignoreParams: ['sig']};
      expect(await obtain(`${url}?sig=${signature}`, signed)).toMatchObject({media: {duration: 4}});
    }
    expect(host.requests).toEqual([]);
  });

  test('gives a file to only one of two colliding URLs', async () => {
    const host = await startHost(reply('new'));
    const cache = testContext();
    writeFiles(cache.store.folder, legacyFiles(generateCacheKey(`${host.origin}/?t=Aa`), 'old'));
    const texts = await Promise.all(['Aa', 'BB'].map(t => cache.text(`${host.origin}/?t=${t}`)));
    expect(texts.sort()).toEqual(['new', 'old']);
  });
});

describe('damage leads to a new download under the same name', () => {
  test.each([
    ['a truncated file', ({file}) => writeFileSync(file, 'he')],
    ['changed bytes of the same size', ({file}) => writeFileSync(file, 'HELLO')],
    ['a deleted file', ({file}) => rmSync(file)],
    ['a link in place of the file', ({file, meta}) => (rmSync(file), symlinkSync(meta, file))],
    ['broken JSON', ({meta}) => writeFileSync(meta, '{"cacheKey": "')],
    [
      'a meta file that points elsewhere',
      ({meta}) => writeFileSync(meta, readFileSync(meta, 'utf8').replace('"fileName": "', '$&../')),
    ],
    ['a deleted folder', ({folder}) => rmSync(folder, {recursive: true})],
  ])('%s', async (_name, damage) => {
    const host = await startHost(reply('hello', plain));
    const cache = testContext();
    const {fileName, stem} = await cache.obtain(host.origin);
    damage({
      file: cache.path(fileName),
      meta: cache.path(`${stem}.meta.json`),
      folder: cache.store.folder,
    });
    expect(await cache.text(host.origin)).toBe('hello');
    expect(cache.files()).toEqual([`${stem}.meta.json`, fileName]);
    expect(host.requests).toHaveLength(2);
  });
});

test('a folder deleted during a download gives an error, and the next call works', async () => {
  let finish;
  const host = await startHost((response, _request, count) => {
    response.write('he');
    finish = () => response.end('llo');
    if (count > 1) finish();
  });
  const cache = testContext();
  const first = cache.obtain(host.origin);
  await vi.waitFor(() => expect(cache.files()).toHaveLength(1), 10_000);
  rmSync(cache.store.folder, {recursive: true});
  finish();
  await expect(first).rejects.toMatchObject({code: 'ERR_DISK'});
  expect(await cache.text(host.origin)).toBe('hello');
});

test('what a killed server left is cleared away', async () => {
  const host = await startHost(reply('hello', plain));
  const cache = testContext();
  writeFiles(cache.store.folder, {'.backlot-99999999-ab.tmp': 'hel'});
  mkdirSync(cache.path('.backlot-lock'));
  for (const name of cache.files()) utimesSync(cache.path(name), 1, 1);
  await cache.obtain(host.origin, {cacheKey: 'a'});
  expect(cache.files()).toEqual(['a.meta.json', 'a.txt']);
});

test('any key and metadata stay inside the folder and read back', async () => {
  const host = await startHost((response, {url}) =>
    response.writeHead(200, {'content-type': 'application/json'}).end(url),
  );
  const cache = testContext();
  const awkward = [
    '../up',
    '/abs',
    '..',
    'a',
    'A',
    'a.meta',
    'con',
    'a\\b',
    'x'.repeat(999),
    'a\0',
    '.hidden',
  ];
  const keys = new Set([
    ...awkward,
    ...fc.sample(fc.string({unit: 'binary', minLength: 1}), {seed: 1, numRuns: 40}),
  ]);
  const metadata = JSON.parse(
    '{"fileName": "../../x", "cacheKey": 1, "backlot": {"version": 9}, "mimeType": "x", "a": [1]}',
  );
  for (const reader of [cache, testContext({}, cache.root)]) {
    for (const [index, cacheKey] of [...keys].entries()) {
      expect(await reader.text(`${host.origin}/${index}`, {cacheKey, metadata})).toBe(`/${index}`);
    }
  }
  expect(host.requests).toHaveLength(keys.size);
  expect(cache.files()).toHaveLength(keys.size * 2);
  expect(readdirSync(cache.root)).toEqual(['motion-canvas-cache']);
  expect(cache.store.find(wantedFor(host.origin, {cacheKey: 'a'})).metadata).toEqual(metadata);
});

test("other people's files and later formats are neither overwritten nor cleared", async () => {
  const host = await startHost(reply('ours', plain));
  const cache = testContext();
  const foreign = {
    'notes.txt': 'mine',
    'scene.meta.json': '{"title": "mine"}',
    'later.meta.json': '{"cacheKey": "later", "backlot": {"version": 2}}',
  };
  writeFiles(cache.store.folder, {
    ...foreign,
    ...legacyFiles('old', 'x'),
    '0123abcd.meta.json': '{',
    '0123abcd.png': 'x',
  });
  for (const cacheKey of ['notes', 'scene', 'later'])
    expect(await cache.text(host.origin, {cacheKey})).toBe('ours');
  expect(cache.store.clear()).toBe(10);
  const left = cache
    .files()
    .map(name => [name, readFileSync(join(cache.store.folder, name), 'utf8')]);
  expect(Object.fromEntries(left)).toEqual(foreign);
});

test('a name that a page holds never passes to another asset', async () => {
  const host = await startHost((response, {url, body}) =>
    response.writeHead(200, plain).end(url + body),
  );
  const cache = testContext();
  const first = await cache.obtain(`${host.origin}/?t=Aa`);
  writeFileSync(cache.path(`${first.stem}.meta.json`), '{');
  expect((await cache.obtain(`${host.origin}/?t=BB`)).fileName).not.toBe(first.fileName);

  const post = body => ({fetchOptions: {method: 'POST', body}});
  const one = await cache.obtain(host.origin, post('one'));
  rmSync(cache.store.folder, {recursive: true});
  const two = await testContext({}, cache.root).obtain(host.origin, post('two'));
  expect(two.fileName).not.toBe(one.fileName);
});

test('a key that differs only by case gets its own files, where the disk ignores case', async () => {
  const host = await startHost((response, {url}) => response.writeHead(200, plain).end(url));
  const cache = testContext();
  await cache.obtain(`${host.origin}/upper`, {cacheKey: 'Hello'});
  if (!existsSync(cache.path('hello.meta.json')))
    symlinkSync('Hello.meta.json', cache.path('hello.meta.json'));
  expect((await cache.obtain(`${host.origin}/lower`, {cacheKey: 'hello'})).stem).toMatch(/^hello-/);
  expect(await cache.text(`${host.origin}/upper`, {cacheKey: 'Hello'})).toBe('/upper');
  expect(host.requests).toHaveLength(2);
});

test("a change of type does not overwrite the user's file", async () => {
  const host = await startHost((response, _request, count) =>
    response
      .writeHead(200, {'content-type': count === 1 ? 'text/plain' : 'text/csv'})
      .end(`v${count}`),
  );
  const cache = testContext();
  await cache.obtain(host.origin, {cacheKey: 'k'});
  writeFileSync(cache.path('k.csv'), 'mine');
  expect(await cache.text(host.origin, {cacheKey: 'k', maxAge: 0})).toBe('v2');
  expect(readFileSync(cache.path('k.csv'), 'utf8')).toBe('mine');
});
