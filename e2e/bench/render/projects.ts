// The files that make a video into a project for each contender.
import type {Files} from '../../support/project.js';
import {FPS, SIZE, type Video, type WrittenVideo} from './videos.js';

// A bare page rather than the editor, which would only slow the peer down.
const EXPORTER_PAGE = `
  import {Renderer} from '@motion-canvas/core';
  import project from './src/project.ts?project';

  window.render = settings =>
    new Renderer(project).render({
      ...project.meta.getFullRenderingSettings(),
      name: 'exporter',
      exporter: {name: '@motion-canvas/ffmpeg', options: {fastStart: true, includeAudio: false}},
      ...settings,
    });`;

const EXPORTER_PROCESS = `
  import ffmpeg from '@motion-canvas/ffmpeg';
  import motionCanvas from '@motion-canvas/vite-plugin';
  import {chromium} from 'playwright-core';
  import {createServer} from 'vite';

  const {launch, settings} = JSON.parse(process.argv[2]);
  const server = await createServer({
    configFile: false,
    logLevel: 'error',
    cacheDir: 'node_modules/.vite',
    plugins: [motionCanvas.default(), ffmpeg.default()],
  });
  await new Promise(resolve => server.httpServer.listen(0, '127.0.0.1', resolve));
  const browser = await chromium.launch(launch);
  const page = await browser.newPage();
  await page.goto('http://127.0.0.1:' + server.httpServer.address().port + '/exporter.html');
  await page.waitForFunction(() => window.render, null, {timeout: 120_000});
  await page.evaluate(settings => render(settings), settings);
  await browser.close();
  await server.close();`;

const REVIDEO_PROCESS = `
  process.env.DISABLE_TELEMETRY = 'true';
  const {renderVideo} = await import('@revideo/renderer');

  const {launch, ffmpeg, port, settings} = JSON.parse(process.argv[2]);
  await renderVideo({
    projectFile: './src/project.ts',
    settings: {
      puppeteer: launch,
      ffmpeg,
      viteBasePort: port,
      viteConfig: {cacheDir: 'node_modules/.vite', server: {host: '127.0.0.1', strictPort: true}},
      projectSettings: {exporter: {name: '@revideo/core/wasm'}, ...settings},
    },
  });`;

export const BACKLOT_CONFIG = `import motionCanvas from '@motion-canvas/vite-plugin';
  import {backlot} from 'motion-backlot/vite';
  export default {cacheDir: 'node_modules/.vite', plugins: [motionCanvas.default(), backlot()]};`;

/** For `motion-backlot render`, of this checkout or of the release. */
export function backlotProject(video: Video | WrittenVideo): Files {
  if ('files' in video) return video.files;
  return {...motionCanvasSources(video), 'vite.config.ts': BACKLOT_CONFIG};
}

/** `node render.mjs <JSON>` renders it with `@motion-canvas/ffmpeg`, and without us. */
export function exporterProject(video: Video): Files {
  return {
    ...motionCanvasSources(video),
    'exporter.html': '<script type="module" src="./exporter.js"></script>',
    'exporter.js': EXPORTER_PAGE,
    'render.mjs': EXPORTER_PROCESS,
  };
}

/** `node render.mjs <JSON>` renders it. */
export function revideoProject(video: Video): Files {
  const settings = {shared: {size: SIZE}, rendering: {fps: FPS}};
  return {
    ...sources(video, {
      scope: '@revideo',
      query: '',
      sceneArguments: name => `'${name}', `,
      projectSettings: `settings: ${JSON.stringify(settings)}`,
    }),
    'tsconfig.json': JSON.stringify({extends: '@revideo/2d/tsconfig.project.json'}),
    'render.mjs': REVIDEO_PROCESS,
  };
}

function motionCanvasSources(video: Video): Files {
  return {
    ...sources(video, {
      scope: '@motion-canvas',
      query: '?scene',
      sceneArguments: () => '',
      projectSettings: '',
    }),
    'src/project.meta': JSON.stringify({version: 0, shared: {size: SIZE}, rendering: {fps: FPS}}),
  };
}

/** Where the two libraries differ, as code. */
interface Dialect {
  scope: string;
  query: string;
  sceneArguments(name: string): string;
  projectSettings: string;
}

function sources({scenes, clip}: Video, dialect: Dialect): Files {
  const {scope, query, sceneArguments, projectSettings} = dialect;
  const names = scenes.map((_, index) => `scene${index + 1}`);
  const files: Files = {
    'src/project.ts': `import {makeProject} from '${scope}/core';
      ${names.map(name => `import ${name} from './${name}${query}';`).join('\n')}
      export default makeProject({scenes: [${names.join(', ')}], ${projectSettings}});`,
    ...(clip && {'public/clip.mp4': clip()}),
  };
  for (const [index, name] of names.entries()) {
    files[`src/${name}.tsx`] =
      `import {Circle, Gradient, makeScene2D, Rect, Txt, Video} from '${scope}/2d';
      import {createSignal, linear, waitFor} from '${scope}/core';
      export default makeScene2D(${sceneArguments(name)}function* (view) {
        ${scenes[index]}
      });`;
  }
  return files;
}
