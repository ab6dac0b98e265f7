// The bare page of the reference renderer, as a Vite plugin.
import {existsSync, readFileSync} from 'node:fs';
import type {Plugin} from 'vite';

export const PAGE_PATH = '/@reference.html';
const ENTRY = '/@reference.js';
const NO_PLUGIN = '\0no-editor-plugin';

/** As the options of our `render`. */
export interface PageSettings {
  range?: [start: number, end?: number | null];
  fps?: number;
  scale?: number;
  transparent?: boolean;
  variables?: Record<string, unknown>;
}

export interface PageResult {
  frames: {png: string; scene: string; isTransition: boolean}[];
  errors: string[];
}

// Bundled once for each project. Other packages are read anew, so that a test may edit them.
const BUNDLED = [
  ...['core', '2d', '2d/lib/jsx-runtime', '2d/lib/jsx-dev-runtime'].map(
    name => `@motion-canvas/${name}`,
  ),
  '@lezer/javascript',
];

const PAGE = `<!doctype html><link rel="icon" href="data:,"><body>
  <script>window.render = async settings => (await import('${ENTRY}')).render(settings);</script>`;

const entryModule = (file: string) => `
  import {MetaFile, Renderer} from '@motion-canvas/core';

  // Or it would rewrite the project's .meta files.
  MetaFile.prototype.saveData = async () => {};

  export async function render({range = [0], fps, scale, transparent, variables}) {
    const {default: project} = await import('/${file}?project');
    project.variables = {...project.variables, ...variables};
    await Promise.all([...document.fonts].map(face => face.load()));

    const [frames, errors] = [[], []];
    project.logger.onLogged.subscribe(({level, message}) => level === 'error' && errors.push(message));
    const renderer = new Renderer(project);
    const handleFrame = async (canvas, _frame, _sceneFrame, scene) => {
      const isTransition = renderer.playback.previousScene !== null;
      frames.push({png: canvas.toDataURL().split(',')[1], scene, isTransition});
    };
    project.meta.rendering.exporter.exporters.push({id: 'reference', create: async () => ({handleFrame})});

    const own = project.meta.getFullRenderingSettings();
    await renderer.render({
      ...own,
      name: 'reference',
      exporter: {name: 'reference', options: {}},
      range: [range[0], range[1] ?? Infinity],
      fps: fps ?? own.fps,
      resolutionScale: scale ?? own.resolutionScale,
      background: transparent ? null : own.background,
    });
    return {frames, errors};
  }`;

export function referencePage(file: string): Plugin {
  return {
    name: 'reference-page',
    enforce: 'pre',
    // If it held its bundles back, Vite would make them twice and reload the page.
    config: () => ({optimizeDeps: {noDiscovery: true, holdUntilCrawlEnd: false, include: BUNDLED}}),
    configureServer({middlewares}) {
      middlewares.use(PAGE_PATH, (_request, response) => {
        response.setHeader('content-type', 'text/html').end(PAGE);
      });
    },
    resolveId(source) {
      if (source === ENTRY) return ENTRY;
      // Editor tabs draw nothing, and would bring in the whole editor.
      return /^@motion-canvas\/2d\/editor|editor\/tab\b/.test(source) ? NO_PLUGIN : undefined;
    },
    load(id) {
      if (id === ENTRY) return entryModule(file);
      if (id === NO_PLUGIN)
        return 'export default () => null; export const createParts = () => undefined;';
      // The defaults in the home folder play no part in our renders.
      if (id === '\0virtual:settings.meta') return '{}';
      if (/[?&]scene\b/.test(id)) requireSeed(id.replace(/\.\w+\?.*/, '.meta'));
      return undefined;
    },
  };
}

function requireSeed(meta: string): void {
  if (existsSync(meta) && JSON.parse(readFileSync(meta, 'utf8')).seed !== undefined) return;
  throw new Error(`${meta} has no seed, so Motion Canvas would choose one at random.`);
}
