// Every usage that motion-canvas-cache documents, run as scenes in the real editor.
// Motion Canvas has no <Audio> node, so audio is checked by fetching it.
import {readdirSync, readFileSync} from 'node:fs';
import {startDemoHost} from '../playground/demo-host/server.js';
import {speak} from '../playground/demo-host/speech.js';
import {palette} from './support/demo.js';
import {openEditor} from './support/editor.js';
import {expect, test} from './support/fixtures.js';
import {expectColor} from './support/pixels.js';
import {createProject} from './support/project.js';
import {motionCanvasProject} from './support/templates.js';
import {startDevServer} from './support/vite.js';

/** Each draws the picture at the centre. */
const DRAWING = {
  preload: `
    yield cache(HOST + '/dusk.png?preload', {metadata: {width: 800, height: 500}});
    view.add(<Img src={cached(HOST + '/dusk.png?preload')} />);`,
  variable: `
    const src = yield cache(HOST + '/dusk.png?variable');
    view.add(<Img src={src} />);`,
  conditional: `
    const url = HOST + '/dusk.png?conditional';
    if (!cached(url)) yield cache(url);
    view.add(<Img src={cached(url)} />);`,
  urlObject: `
    const url = new URL('/dusk.png?object', HOST);
    yield cache(url);
    view.add(<Img src={cached(url)} />);`,
};

/** Each leaves URLs in `results`. */
const REPORTING = {
  mimeType: `
    yield cache(HOST + '/counter?typed', {mimeType: 'audio/mpeg', metadata: {duration: 5.2}});
    results.typed = cached(HOST + '/counter?typed');`,
  blobs: `
    const store = Cache.getInstance();
    const blob = text => new Blob([text], {type: 'text/plain'});
    const key = CacheUtils.generateCacheKey('notes', ['text']);
    yield* store.cacheBlob(key, blob('one'), {source: 'scene'});
    results.keyFirstDelegated = store.get(key).url;
    results.keyFirstYielded = yield store.cacheBlob('two', blob('two'));
    results.blobFirstDelegated = yield* store.cacheBlob(blob('three'), {cacheKey: 'three'});
    results.blobFirstYielded = yield store.cacheBlob(blob('four'), {cacheKey: 'four'});`,
  variants: `
    const url = HOST + '/counter';
    yield cache(url, {cacheKeyOptions: ['fast', 'low']});
    yield cache(url, {cacheKeyOptions: ['slow', 'high']});
    results.fast = cached(url, {cacheKeyOptions: ['fast', 'low']});
    results.slow = cached(url, {cacheKeyOptions: ['slow', 'high']});`,
  customKey: `
    yield cache(HOST + '/counter?text=hi', {cacheKey: 'my-key', metadata: {duration: 2.5}});
    results.customKey = cached(HOST + '/counter?text=hi', {cacheKey: 'my-key'});`,
  request: `
    const request = new Request(HOST + '/speech', {
      method: 'POST',
      headers: {'Content-Type': 'application/json'},
      body: JSON.stringify({text: 'a'}),
    });
    yield cache(request, {cacheKey: 'greeting'});
    results.request = cached(request, {cacheKey: 'greeting'});`,
  fetchOptions: `
    yield cache(HOST + '/speech', {
      fetchOptions: {
        method: 'POST',
        headers: {Authorization: 'Bearer token'},
        body: JSON.stringify({text: 'bb'}),
      },
    });
    results.fetchOptions = cached(HOST + '/speech');`,
  narrator: `
    function* narrate(text, voice) {
      const cacheKeyOptions = [text, voice];
      const fetchOptions = {method: 'POST', body: JSON.stringify({text, voice})};
      return cached(HOST + '/speech', {cacheKeyOptions}) ??
        (yield cache(HOST + '/speech', {fetchOptions, cacheKeyOptions}));
    }
    results.narrator = yield* narrate('ccc', 'alto');`,
};

test('scenes and config written for motion-canvas-cache run', async ({page, own, errors}) => {
  // That package needs CORS, and its plugin has no option that allows a loopback host.
  const host = own(await startDemoHost({cors: true, latency: 0}));
  host.routes.set('/counter', (_, response) => response.end(`answer ${host.count('/counter')}`));
  const scenes = Object.entries({...DRAWING, ...REPORTING}).map(([name, body]) => [
    name,
    `import {Img, makeScene2D} from '@motion-canvas/2d';
    import {waitFor} from '@motion-canvas/core';
    import {Cache, cache, cached, CacheUtils} from 'motion-backlot';
    const HOST = '${host.origin}';
    const results = (window.results ??= {});
    export default makeScene2D(function* (view) {${body}
      yield* waitFor(1);
    });`,
  ]);
  const project = own(createProject(motionCanvasProject(Object.fromEntries(scenes))));
  project.edit(
    'vite.config.ts',
    `{backlot} from 'motion-backlot/vite'`,
    `{motionCanvasCachePlugin} from 'motion-backlot'`,
  );
  project.edit(
    'vite.config.ts',
    'backlot({})',
    `motionCanvasCachePlugin({cachePath: 'kept', maxFileSize: 50})`,
  );
  const server = own(await startDevServer(project));
  const editor = await openEditor(page, server.url);

  for (const index of Object.keys(DRAWING).keys()) {
    // By way of an empty scene, so that the previous picture cannot pass for this one.
    await editor.seek(Object.keys(DRAWING).length + 0.5);
    await expectColor(editor.canvas, [0, 0], '#000000');
    await editor.seek(index + 0.5);
    await expectColor(editor.canvas, [0, 0], palette.sun);
  }

  const results = await page.evaluate<Record<string, string>>('results');
  const get = (name: string) => page.request.get(new URL(results[name]!, server.url).href);
  const expected = {
    typed: 'answer 1',
    keyFirstDelegated: 'one',
    keyFirstYielded: 'two',
    blobFirstDelegated: 'three',
    blobFirstYielded: 'four',
    fast: 'answer 2',
    slow: 'answer 3',
    customKey: 'answer 4',
    request: speak('a'),
    fetchOptions: speak('bb'),
    narrator: speak('ccc'),
  };
  for (const [name, content] of Object.entries(expected)) {
    expect(await (await get(name)).body(), name).toEqual(Buffer.from(content));
  }
  expect((await get('typed')).headers()['content-type']).toBe('audio/mpeg');
  expect(['/dusk.png', '/counter', '/speech'].map(host.count)).toEqual([4, 4, 3]);
  expect(results.request).toBe('/kept/greeting.wav');
  expect(JSON.parse(readFileSync(project.path('kept/my-key.meta.json'), 'utf8'))).toMatchObject({
    cacheKey: 'my-key',
    fileSize: 'answer 4'.length,
    duration: 2.5,
  });
  expect(errors).toEqual([]);

  const cleanup = await page.goto(`${server.url}__cache-cleanup`);
  expect((await cleanup!.json()).filesDeleted).toBeGreaterThanOrEqual(15);
  expect(readdirSync(project.path('kept')).filter(file => !file.startsWith('.'))).toEqual([]);
});
