import type {Files} from '../support/project.js';

const SCENE = `
  import {Circle, Gradient, makeScene2D, Rect, Txt} from '@motion-canvas/2d';
  import {createSignal, linear} from '@motion-canvas/core';

  export default makeScene2D(function* (view) {
    const seconds = Number(import.meta.env.VITE_SECONDS ?? 20);
    const time = createSignal(0);
    view.fill('#14162b');
    for (let n = 0; n < 24; n++) {
      view.add(
        <Circle
          size={60 + (n % 5) * 30}
          fill={'hsl(' + n * 15 + ', 70%, 60%)'}
          x={() => Math.cos(time() * 0.7 + n) * 780}
          y={() => Math.sin(time() * 0.9 + n * 2) * 420}
        />,
      );
    }
    const stops = [{offset: 0, color: '#4f46e5'}, {offset: 1, color: '#ff6b6b'}];
    view.add(
      <Rect size={[900, 300]} radius={40} rotation={() => Math.sin(time()) * 8} fill={new Gradient({fromX: -450, toX: 450, stops})}>
        <Txt fill="white" fontSize={110} fontFamily="sans-serif" text={() => time().toFixed(2) + ' seconds'} />
      </Rect>,
    );
    yield* time(seconds, seconds, linear);
  });`;

// A bare page rather than the editor, which would only slow the peer down.
const PEER_PAGE = `
  import {Renderer} from '@motion-canvas/core';
  import project from './src/project.ts?project';

  project.meta.rendering.exporter.exporters.push({
    id: 'none',
    // Reading a pixel makes the browser really draw the frame.
    create: async () => ({handleFrame: async canvas => canvas.getContext('2d').getImageData(0, 0, 1, 1)}),
  });
  window.render = name =>
    new Renderer(project).render({
      ...project.meta.getFullRenderingSettings(),
      name: 'peer',
      exporter: {name, options: {fastStart: true, includeAudio: false}},
    });`;

const PEER_PROCESS = `
  import {chromium} from 'playwright-core';
  import {createServer} from 'vite';

  const server = await createServer({logLevel: 'error'});
  await new Promise(resolve => server.httpServer.listen(0, '127.0.0.1', resolve));
  const browser = await chromium.launch(JSON.parse(process.argv[3]));
  const page = await browser.newPage();
  await page.goto('http://127.0.0.1:' + server.httpServer.address().port + '/peer.html');
  await page.waitForFunction(() => window.render, null, {timeout: 120_000});
  await page.evaluate(name => render(name), process.argv[2]);
  await browser.close();
  await server.close();`;

/** 1080p30, with everything in motion. `node peer.mjs <exporter> <launch options>` renders it without us. */
export const renderProject: Files = {
  'vite.config.ts': `
    import ffmpeg from '@motion-canvas/ffmpeg';
    import motionCanvas from '@motion-canvas/vite-plugin';
    import {backlot} from 'motion-backlot/vite';
    export default {cacheDir: 'node_modules/.vite', plugins: [motionCanvas.default(), ffmpeg.default(), backlot()]};`,
  'src/project.ts': `
    import {makeProject} from '@motion-canvas/core';
    import scene from './scene?scene';
    export default makeProject({scenes: [scene]});`,
  'src/project.meta': JSON.stringify({
    version: 0,
    shared: {size: {x: 1920, y: 1080}},
    rendering: {fps: 30},
  }),
  'src/scene.tsx': SCENE,
  'peer.html': '<script type="module" src="./peer.js"></script>',
  'peer.js': PEER_PAGE,
  'peer.mjs': PEER_PROCESS,
};
