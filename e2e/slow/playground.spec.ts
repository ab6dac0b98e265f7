import {existsSync, readdirSync, readFileSync} from 'node:fs';
import {resolve} from 'node:path';
import {SNIPPET_PATH} from '../../playground/demo-host/repository.js';
import {startDemoHost} from '../../playground/demo-host/server.js';
import {SNIPPET} from '../../playground/snippet.js';
import {cli, filesIn, render} from '../support/cli.js';
import {run} from '../support/commands.js';
import {probe, SAMPLE_RATE, samplesOf} from '../support/decode.js';
import {
  CLIP_CORNER,
  expectPictureAndClip,
  expectSnippet,
  palette,
  PICTURE_CENTRE,
  playgroundEnv,
  PRICES,
} from '../support/demo.js';
import {expectDrawn, recordDrawnText} from '../support/drawn-text.js';
import {openEditor} from '../support/editor.js';
import {expect, test} from '../support/fixtures.js';
import {failureIn} from '../support/in-page.js';
import {expectOneDownloadEver} from '../support/one-download.js';
import {expectColor} from '../support/pixels.js';
import {copyPlayground} from '../support/project.js';
import {serveFolder} from '../support/static-server.js';
import {htmlPage} from '../support/templates.js';
import {build, freePort, startDevServer} from '../support/vite.js';

const ASSETS = [
  `${SNIPPET_PATH}?ref=${SNIPPET.ref}`,
  '/chime.wav',
  '/dusk.png',
  '/globe.mp4',
  '/jetbrains-mono.woff2',
  '/logo.svg',
  '/space-grotesk.woff2',
];

test('draws from an empty cache, with one download ever @long', async ({
  page,
  own,
  host,
  errors,
}) => {
  const project = own(copyPlayground());
  const server = own(await startDevServer(project, playgroundEnv(host)));
  const scene = 'playground/scenes/intro.tsx';

  await expectOneDownloadEver({page, project, server, host, scene, assets: ASSETS});

  await test.step('the code scene, with the host still off', async () => {
    await recordDrawnText(page);
    const editor = await openEditor(page, server.url);
    await editor.seek((await editor.duration()) - 0.5);
    await expectSnippet(page);
    await expectDrawn(page, 'Or claim it with a few lines of code.');
  });
  expect(errors).toEqual([]);
});

test('draws with no plugin, and again from IndexedDB', async ({page, own, errors}) => {
  const host = own(await startDemoHost({cors: true, latency: 20}));
  const project = own(copyPlayground());
  project.edit('vite.config.ts', /^( +)backlot\(\{$[^]*?^\1\}\),$/m, '');
  // Only the plugin speaks, and reads price lists.
  for (const scene of ['intro', 'code'])
    project.edit(`playground/scenes/${scene}.tsx`, /\bsay\([^)]*\)/, 'waitFor(1)');
  project.edit('playground/project.ts', /^import price .*\n([^]*)price, /m, '$1');
  const server = own(await startDevServer(project, playgroundEnv(host)));

  await expectPictureAndClip(await openEditor(page, server.url));
  await host.stop();
  await expectPictureAndClip(await openEditor(page, server.url));

  const withoutPriceScene = ASSETS.filter(url => url !== '/chime.wav');
  expect(host.requests.map(({url}) => url).sort()).toEqual(withoutPriceScene);
  expect(existsSync(project.path('motion-canvas-cache'))).toBe(false);
  expect(errors).toEqual([]);
});

test('starts its own host, and FFmpeg renders a cached track', async ({page, own, errors}) => {
  const project = own(copyPlayground());
  project.edit(
    'playground/project.meta',
    /("rendering": \{)[^}]*?(?="colorSpace")/,
    '$1 "fps": 5, "resolutionScale": 0.1,',
  );
  const ports = {DEMO_HOST_PORT: `${await freePort()}`, DEMO_TLS_PORT: `${await freePort()}`};
  project.edit(
    'playground/project.ts',
    /^/,
    `import * as backlot from 'motion-backlot'; Object.assign(window, {backlot});`,
  );
  const server = own(await startDevServer(project, ports));

  await openEditor(page, server.url);
  // The config's root and pin are those of the twin that it started.
  expect(await failureIn(page, `https://localhost:${ports.DEMO_TLS_PORT}/logo.svg`)).toBeNull();
  await page.goto('about:blank');
  const track = `backlot.cached(DEMO_ORIGIN + '/chime.wav')`;
  // With no sound of its own, so that FFmpeg opens the track itself and not a mix.
  project.write({
    'playground/scenes/quiet.tsx': `import {makeScene2D} from '@motion-canvas/2d';
      import {waitFor} from '@motion-canvas/core';
      export default makeScene2D(function* () { yield* waitFor(4); });`,
  });
  project.edit('playground/project.ts', /^/, `import quiet from './scenes/quiet?scene';`);
  project.edit('playground/project.ts', /scenes: \[.*\]/, `scenes: [quiet], audio: ${track}`);
  await openEditor(page, server.url);
  const seconds = await page.evaluate<number>(
    `backlot.cacheInfo(DEMO_ORIGIN + '/chime.wav').duration`,
  );
  await page.getByRole('button', {name: 'Render', exact: true}).click();

  const probe = ['-show_streams', '-of', 'json', 'output/project.mp4'];
  await expect(async () => {
    const {streams} = JSON.parse(await run(project, 'ffprobe', probe));
    expect(streams).toMatchObject([{codec_type: 'video'}, {codec_type: 'audio'}]);
    expect(Number(streams[1].duration)).toBeCloseTo(seconds, 0);
  }).toPass({intervals: [250]});
  expect(errors).toEqual([]);
});

test('a build ships the cache and one language, and plays with the host off @long', async ({
  page,
  own,
  host,
  errors,
}) => {
  const project = own(copyPlayground());
  const env = {...playgroundEnv(host), BACKLOT_LOCALE: 'de'};
  const server = own(await startDevServer(project, env));
  await openEditor(page, server.url);
  await page.goto('about:blank');
  await server.stop();
  await host.stop();

  project.write({
    'index.html': htmlPage('./player.js', '<motion-canvas-player auto="true" />'),
    'player.js': `import '@motion-canvas/player';
      const player = document.querySelector('motion-canvas-player');
      player.setAttribute('src', new URL('playground/project.js', location.href));`,
  });
  project.edit(
    'vite.config.ts',
    'plugins: [',
    `build: {rollupOptions: {input: {index: 'index.html'}, output: {entryFileNames: '[name].js'}}},
    plugins: [`,
  );
  await build(project, env);
  const shipped = readdirSync(project.path('dist')).map(file => file.split('.').at(-1));
  expect(shipped).toEqual(expect.arrayContaining(['png', 'svg', 'mp4', 'woff2', 'wav']));

  const code = readdirSync(project.path('dist'), {recursive: true, encoding: 'utf8'})
    .filter(file => file.endsWith('.js'))
    .map(file => readFileSync(project.path('dist', file), 'utf8'))
    .join('');
  const traces = ['Jede gute Idee', 'Every good idea', 'فكرة', 'アイデア', 'intro.headline'];
  expect(traces.filter(text => code.includes(text))).toEqual(['Jede gute Idee']);

  await recordDrawnText(page);
  const {url} = own(await serveFolder(project.path('dist')));
  const requests: string[] = [];
  page.on('request', request => requests.push(request.url()));
  await page.goto(url);
  const canvas = page.locator('motion-canvas-player canvas');
  await expectColor(canvas, PICTURE_CENTRE, palette.sun);
  await expectColor(canvas, CLIP_CORNER, palette.globeBySecond[1]!);
  await expectDrawn(page, 'Die ersten 2 Jahre gehen auf uns.');
  for (const price of PRICES.de) await expectDrawn(page, price);
  await expectSnippet(page);
  await expectDrawn(page, 'Oder hol sie dir mit ein paar Zeilen Code.');
  expect(requests).toContain(`${url}playground/project.js`);
  expect(requests.filter(sent => /^http/.test(sent) && !sent.startsWith(url))).toEqual([]);
  expect(requests.filter(sent => /\.csv|exchange-rates/.test(sent))).toEqual([]);
  expect(errors).toEqual([]);
});

test('renders four narrated videos with no key, and reviews clean', async ({own, host}) => {
  test.slow();
  const project = own(copyPlayground());
  const env = playgroundEnv(host);
  const small = '--scale 0.2 --fps 10';

  const reports = await render(project, `--locale all ${small} --strict`, 0, env);
  expect(reports.map(({locale}) => locale)).toEqual(['ar', 'de', 'en', 'ja']);
  const firstCues = reports.map(({path}) => {
    const video = resolve(project.root, path);
    const [vtt, srt] = ['vtt', 'srt'].map(type =>
      readFileSync(video.replace(/mp4$/, type), 'utf8'),
    );
    const [, start, end, words] = /00:(\d\d\.\d+) --> \S*?(\d\d\.\d+).*\n(.+)/.exec(vtt!)!;
    expect(srt).toContain(words);
    const spoken = samplesOf(video).subarray(+start! * SAMPLE_RATE, +end! * SAMPLE_RATE);
    expect(spoken.filter(sample => Math.abs(sample) > 0.02).length / spoken.length).toBeGreaterThan(
      0.2,
    );
    return words;
  });
  expect(new Set(firstCues).size).toBe(4);
  // German and English are within a frame of each other at this rate.
  expect(new Set(reports.map(({frames}) => frames)).size).toBeGreaterThan(2);

  await test.step('a render and a still give all of an upload, and fetch and speak nothing', async () => {
    const [requests, stored] = [host.requests.length, filesIn(project.path('motion-canvas-cache'))];
    const flags = `--locale en,de --timing shared ${small} --out upload`;
    const [upload] = await render(project, `--tracks ${flags}`, 0, env);
    await cli(project, `still --at 2 ${flags}`, {env});
    expect(host.requests).toHaveLength(requests);
    expect(filesIn(project.path('motion-canvas-cache'))).toEqual(stored);

    const own = (locale: string) => [
      `project.${locale}.2s.png`,
      ...['chapters.txt', 'm4a', 'srt', 'txt', 'vtt'].map(end => `project.tracks.${locale}.${end}`),
    ];
    const files = filesIn(project.path('upload'));
    const names = ['project.tracks.mp4', ...['de', 'en'].flatMap(own)];
    expect(Object.keys(files)).toEqual(names.sort());
    expect(String(files['project.tracks.de.txt'])).toMatch(
      /^Eine Adresse für deine Idee\n\nWas .*\n\n00:00 Die Idee\n00:0\d Der Preis\n00:\d\d Der Code\n$/,
    );
    const languages = ['eng', 'deu'];
    expect(probe(project.path(upload!.path)).streams).toEqual([
      'h264 und',
      ...['aac', 'mov_text'].flatMap(codec => languages.map(language => `${codec} ${language}`)),
    ]);
  });

  expect(JSON.parse((await cli(project, 'review --json', {env})).stdout)).toEqual({findings: []});
});
