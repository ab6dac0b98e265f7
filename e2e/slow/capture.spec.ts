import {readFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {listen} from '../../playground/demo-host/listen.js';
import {startDemoHost, type DemoHost} from '../../playground/demo-host/server.js';
import type {LockEntry} from '../../plugin/lock/lock-file.js';
import {cli, filesIn, films, render, type Film, type JobReport} from '../support/cli.js';
import {expectPixel, framesOf} from '../support/decode.js';
import {demoFile, palette} from '../support/demo.js';
import {openEditor} from '../support/editor.js';
import {expect, test} from '../support/fixtures.js';
import {expectColor, type Point} from '../support/pixels.js';
import {createProject, type Files} from '../support/project.js';
import {CODE_BLOCK_CDN, ICONIFY, startStandIn} from '../support/stand-in.js';
import {startDevServer} from '../support/vite.js';

const [RED, GREEN, BLUE] = ['#e02020', '#20c040', '#3060f0'];
const SECRET = 'hush-hush-1234';
const WAIT = 'yield* waitFor(0.1);';
const CLIP_CORNER: Point = [22, -42];

function serve({routes}: DemoHost, files: Record<string, [type: string, body: string]>): void {
  for (const [path, [type, body]] of Object.entries(files))
    routes.set(path, (_, response) => response.setHeader('content-type', type).end(body));
}

function square(color: string): [string, string] {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><path d="M0 0h20v20H0z" fill="${color}"/></svg>`;
  return ['image/svg+xml', svg];
}

/** Scene code that fails unless `actual`, which may await, gives `expected`. */
function check(actual: string, expected: unknown): string {
  return `yield (async () => {
    const actual = JSON.stringify(${actual});
    if (actual !== ${JSON.stringify(JSON.stringify(expected))}) throw new Error('Got ' + actual);
  })();`;
}

/** Turns on Motion Canvas's proxy, which takes the pictures of `hosts`, or else all. */
function withProxy(files: Files, ...hosts: string[]): Files {
  const proxy = JSON.stringify({allowListHosts: hosts});
  const config = String(files['vite.config.ts']).replace('{project:', `{proxy: ${proxy}, project:`);
  return {...files, 'vite.config.ts': config};
}

test('what scenes load by themselves is locked, and there offline', async ({own, host, page}) => {
  const standIn = own(await startStandIn({...ICONIFY, ...CODE_BLOCK_CDN}));
  const {origin} = host;
  const mirror = origin.replace('localhost', '127.0.0.1');
  serve(host, {
    '/red.svg': square(RED),
    '/data.json': ['application/json', JSON.stringify({color: BLUE})],
    '/v2/main.css': ['text/css', '@import "faces.css";'],
    '/v2/faces.css': ['text/css', '@font-face {font-family: Hosted; src: url(face.woff2)}'],
    '/v2/lib.js': ['text/javascript', 'export {default} from "./part.js";'],
    '/v2/part.js': ['text/javascript', 'export default "module";'],
    '/xhr.txt': ['text/plain', 'xhr'],
    '/worker.txt': ['text/plain', 'worker'],
    '/both.txt': ['text/plain', 'both'],
  });
  host.routes.set('/v2/face.woff2', host.routes.get('/space-grotesk.woff2')!);
  for (const name of ['main.css', 'lib.js']) {
    host.routes.set(`/${name}`, (_, response) =>
      response.writeHead(302, {location: `${mirror}/v2/${name}?key=${SECRET}`}).end(),
    );
  }
  const data = `${origin}/data.json?key=${SECRET}`;
  const projects = {
    // What the editor captures too.
    film: {
      imports: `import {Icon} from '@motion-canvas/2d';`,
      scenes: [
        `const ask = () => fetch('${data}', {headers: {authorization: '${SECRET}'}});
        ${check('(await ask()).clone().url', data)}
        ${check(
          `await fetch('${origin}/globe.mp4', {headers: {range: 'bytes=4-7'}}).then(async part => [part.status, part.headers.get('content-range'), await part.text()])`,
          [206, `bytes 4-7/${demoFile('globe.mp4').length}`, 'ftyp'],
        )}
        const {color} = yield ask().then(response => response.json());
        yield view.add([
          <Img x={-60} src="${origin}/red.svg" />,
          <Icon x={-30} size={20} icon="mdi:square" color="${GREEN}" />,
          <Rect size={20} fill={color} />,
          <Video x={50} size={[60, 90]} src="${origin}/globe.mp4" />,
        ]);
        ${WAIT}`,
      ],
    },
    rest: {
      imports: `import {CodeBlock} from '@motion-canvas/2d/lib/components/CodeBlock';`,
      scenes: [
        `const link = Object.assign(document.createElement('link'), {rel: 'stylesheet', href: '${origin}/main.css'});
        yield new Promise(resolve => document.head.append(Object.assign(link, {onload: resolve, onerror: resolve})));
        ${check(`(await document.fonts.load('9px Hosted'))[0].status`, 'loaded')}
        ${check(`(await import(/* @vite-ignore */ '${origin}/lib.js')).default`, 'module')}
        const xhr = new XMLHttpRequest();
        xhr.open('GET', '${origin}/xhr.txt', false);
        xhr.send();
        ${check('xhr.responseText', 'xhr')}
        const work = "fetch('${origin}/worker.txt').then(reply => reply.text()).catch(String).then(postMessage)";
        ${check(`await new Promise(resolve => (new Worker(URL.createObjectURL(new Blob([work]))).onmessage = ({data}) => resolve(data)))`, 'worker')}
        yield fetch('${origin}/both.txt');
        yield cache('${origin}/both.txt');
        yield view.add(<CodeBlock fontFamily="Hosted" code="let a" />);
        ${WAIT}`,
      ],
    },
    slips: {
      scenes: [
        `${check(`await fetch('${origin}/unseen.txt').catch(error => error.name)`, 'TypeError')} ${WAIT}`,
      ],
    },
  };
  const options = {
    cache: {capture: true},
    proxy: {allow: [origin, mirror].map(url => new URL(url).host), ca: standIn.ca},
  };
  const {slips, ...locked} = projects;
  const filesOf = (some: Record<string, Film>) =>
    withProxy(films(some, options), new URL(origin).host);
  const project = own(createProject(filesOf(locked)));
  const lockText = () => readFileSync(project.path('backlot.lock.json'), 'utf8');

  await test.step('sync fetches each once, and locks it', async () => {
    await cli(project, 'sync --strict', {env: standIn.env});
    const entries = JSON.parse(lockText()).entries as LockEntry[];
    const names = (list: LockEntry[]) => list.map(({source}) => source.split('/').at(-1)).sort();
    expect(names(entries.filter(({captured}) => captured)).join(' ')).toBe(
      'data.json face.woff2 faces.css globe.mp4 lib.js main.css onig.wasm part.js red.svg square.svg worker.txt xhr.txt',
    );
    expect(names(entries.filter(({captured}) => !captured))).toEqual(['both.txt']);

    const urls = host.requests.map(({url}) => url);
    expect(urls).toEqual([...new Set(urls)]);
    expect(standIn.requests).toHaveLength(2);
    const headersOf = (path: string) =>
      host.requests.find(({url}) => url.startsWith(path))!.headers;
    expect(headersOf('/data.json').authorization).toBe(SECRET);
    expect(headersOf('/main.css')['user-agent']).toMatch(/^Mozilla.*Chrome/);
    expect(headersOf('/globe.mp4').range).toBeUndefined();
    const stored = Object.values(filesIn(project.path('motion-canvas-cache')));
    expect([lockText(), ...stored].join()).not.toContain(SECRET);
  });

  host.requests.length = 0;
  const {env} = standIn;
  await test.step('a warm sync prunes none of it', async () => {
    const before = lockText();
    const {stdout} = await cli(project, 'sync --prune --json', {env});
    expect(JSON.parse(stdout)).toMatchObject({fetched: 0, pruned: [], findings: []});
    expect(lockText()).toBe(before);
  });

  await test.step('an offline render shows it, and --frozen refuses what is not locked', async () => {
    project.write(filesOf({...locked, slips}));
    const flags = '--offline --frozen --strict --format png';
    expect(await render(project, flags, 1, env)).toMatchObject([
      {ok: true},
      {ok: true},
      {error: {code: 'ERR_LOCK', message: expect.stringContaining('unseen.txt is not in')}},
    ]);
    const [frame] = framesOf(project.path('output/film.en/000000.png'));
    expectPixel(frame!, [-60, 0], RED);
    expectPixel(frame!, [-30, 0], GREEN);
    expectPixel(frame!, [0, 0], BLUE);
    expectPixel(frame!, CLIP_CORNER, palette.globeBySecond[0]!);
  });

  await test.step('so does the editor', async () => {
    const server = own(await startDevServer(project, {...env, BACKLOT_OFFLINE: '1'}));
    const {canvas, redraw} = await openEditor(page, `${server.url}src/film`);
    await expectColor(canvas, [-60, 0], RED);
    await expectColor(canvas, [-30, 0], GREEN);
    await expectColor(canvas, [0, 0], BLUE);
    await expectColor(canvas, CLIP_CORNER, palette.globeBySecond[0]!, redraw);
    expect(await page.evaluate(url => fetch(url).catch(String), `${origin}/unseen.txt`)).toMatch(
      /^TypeError: \S+unseen\.txt is not cached/,
    );
  });
  expect(host.requests).toEqual([]);
  expect(standIn.requests).toHaveLength(2);
});

test("the editor captures stylesheets, fonts and XHR, and waits for a picture's host", async ({
  own,
  host,
  page,
}) => {
  const {origin} = host;
  serve(host, {
    '/red.svg': square(RED),
    '/css/main.css': ['text/css', '@import "faces.css";'],
    '/css/faces.css': ['text/css', '@font-face {font-family: Imported; src: url(../a.woff2)}'],
    '/linked.css': ['text/css', `@font-face {font-family: Linked; src: url('b.woff2')}`],
    '/xhr.txt': ['text/plain', 'xhr'],
  });
  for (const name of 'abcd')
    host.routes.set(`/${name}.woff2`, host.routes.get('/space-grotesk.woff2')!);
  const imports = `import '../fonts.css';
    const link = Object.assign(document.createElement('link'), {rel: 'stylesheet', href: '${origin}/linked.css'});
    document.head.append(link);
    document.fonts.add(new FontFace('Scripted', 'url(${origin}/d.woff2)'));`;
  const scenes = [`view.add(<Img src="${origin}/red.svg" />); ${WAIT}`];
  const options = {cache: {capture: true}, proxy: {allow: [new URL(origin).host], retries: 0}};
  const project = own(
    createProject({
      ...films({film: {scenes, imports}}, options),
      'src/fonts.css': `@import url('${origin}/css/main.css');
        /* url(${origin}/unused.png) */
        @font-face {font-family: Own; src: url("${origin}/c.woff2")}`,
    }),
  );
  async function expectAllLoaded(): Promise<void> {
    const {canvas, redraw} = await openEditor(page, server.url);
    await expectColor(canvas, [0, 0], RED, redraw);
    for (const family of ['Imported', 'Linked', 'Own', 'Scripted'])
      await page.waitForFunction(
        async family => (await document.fonts.load(`9px ${family}`)).length,
        family,
      );
    const text = await page.evaluate(url => {
      const xhr = new XMLHttpRequest();
      xhr.open('GET', url, false);
      xhr.setRequestHeader('X-Key', 'mine');
      xhr.send();
      return xhr.responseText;
    }, `${origin}/xhr.txt`);
    expect(text).toBe('xhr');
  }

  await host.stop();
  const server = own(await startDevServer(project));
  const {canvas} = await openEditor(page, server.url);
  await expect(page.locator('#backlot-banner')).toContainText(/red\.svg.*keeps trying/);
  await Promise.all([page.waitForEvent('load'), host.start()]);
  await expectColor(canvas, [0, 0], RED);

  await expectAllLoaded();
  const urls =
    '/a.woff2 /b.woff2 /c.woff2 /css/faces.css /css/main.css /d.woff2 /linked.css /red.svg /xhr.txt';
  expect(host.requests.map(({url}) => url).sort()).toEqual(urls.split(' '));
  expect(host.requests.at(-1)!.headers['x-key']).toBe('mine');
  await host.stop();
  await server.restart({BACKLOT_OFFLINE: '1'});
  await expectAllLoaded();

  const forged = `${server.url}@backlot/capture?url=${origin}/other.txt&signature=${'a'.repeat(43)}`;
  expect((await page.request.get(forged)).status()).toBe(403);
});

test('a load that is not captured is a finding, and offline reaches no host', async ({
  own,
  host,
}) => {
  // It has CORS headers, and is neither captured nor allowed.
  const live = own(await startDemoHost({latency: 0, cors: true}));
  let connections = 0;
  const server = createServer(live.listener).on('connection', () => connections++);
  const other = `http://127.0.0.1:${own(await listen(server, 0)).port}`;
  const refused = host.origin.replace('localhost', '127.0.0.1');
  serve(live, {'/red.svg': square(RED), '/own.txt': ['text/plain', 'own']});
  host.routes.set('/slow.txt', (_, response) => void setTimeout(() => response.end(), 5500));

  const projects = {
    picture: {scenes: [`yield view.add(<Img src="${other}/red.svg?key=${SECRET}" />); ${WAIT}`]},
    ways: {
      scenes: [
        `const socket = url => new Promise(resolve => (new WebSocket(url).onerror = resolve));
        const work = "fetch('${other}/worker').catch(String).then(() => postMessage(0))";
        navigator.sendBeacon('${other}/beacon');
        yield Promise.allSettled([
          fetch('${host.origin}/post', {method: 'POST'}),
          fetch('/api/data'),
          socket('${other.replace('http', 'ws')}/socket'),
          new Promise(resolve => (new Worker(URL.createObjectURL(new Blob([work]))).onmessage = resolve)),
        ]);
        ${WAIT}`,
      ],
    },
    failures: {
      scenes: [
        `${check(`(await fetch('${host.origin}/gone.txt')).status`, 404)}
        ${check(`await fetch('${refused}/inner.txt').catch(error => error.name)`, 'TypeError')}
        yield fetch('${host.origin}/slow.txt');
        yield cache('${other}/own.txt', {fetchOptions: {headers: {'x-key': 'a'}}});
        ${WAIT}`,
      ],
    },
  };
  const options = {
    cache: {capture: [host.origin, refused].map(url => new URL(url).host)},
    proxy: {allow: [new URL(host.origin).host]},
  };
  const project = own(createProject(withProxy(films(projects, options))));
  project.edit('vite.config.ts', 'plugins:', `server: {proxy: {'/api': '${other}'}}, plugins:`);
  const said = ({findings}: JobReport) =>
    findings.map(({code, message}) => `${code} ${message}`).sort();
  const matching = (...patterns: RegExp[]) => patterns.map(each => expect.stringMatching(each));
  const ways = matching(
    /^REMOTE_LOAD \/api\/data, behind Vite's server\.proxy/,
    /^REMOTE_LOAD A POST to \S+\/beacon/,
    /^REMOTE_LOAD A POST to \S+\/post /,
    /^REMOTE_LOAD The WebSocket ws:\S+\/socket/,
    /^REMOTE_LOAD http\S+\/worker /,
  );

  const offline = await render(project, '--offline --format png', 1);
  expect(offline.map(said)).toEqual([
    matching(/^REMOTE_LOAD \S+red\.svg .*refused offline/),
    ways,
    matching(/^CAPTURE_FAILED \S+gone\.txt is not cached/),
  ]);
  expect([connections, host.requests.length]).toEqual([0, 0]);

  // The slow download outlasts --timeout.
  const online = await render(project, '--format png --timeout 5');
  expect(online.map(said)).toEqual([
    matching(/^REMOTE_LOAD \S+red\.svg goes .* Add "127\.0\.0\.1:\d+" to cache\.capture/),
    ways,
    matching(/^CAPTURE_FAILED .*loopback.*proxy\.allow/, /^CAPTURE_FAILED \S+gone\.txt .* 404/),
  ]);
  expectPixel(framesOf(project.path('output/picture.en/000000.png'))[0]!, [0, 0], RED);
  expect(live.count('/own.txt')).toBe(1);
});
