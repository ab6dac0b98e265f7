// The right frames: those of Motion Canvas's own `Renderer`, in one fresh page with none of our render runtime.
// Our renders differ on purpose in `Math.random`, in the default font, in time events that are overrun or
// used twice, and in a range that starts within a transition. Projects that are compared must avoid these.
import type {Browser} from '@playwright/test';
import {once} from 'node:events';
import {createServer as createHttpServer, type Server} from 'node:http';
import type {AddressInfo} from 'node:net';
import {createServer, type ViteDevServer} from 'vite';
import {picturesOf, type Picture} from './pictures.js';
import type {Project} from './project.js';
import {PAGE_PATH, referencePage, type PageResult, type PageSettings} from './reference-page.js';

export interface ReferenceOptions extends PageSettings {
  /** From the root. Default: `src/film.ts`. */
  file?: string;
  locale?: string;
}

export interface ReferenceFrame extends Picture {
  scene: string;
  isTransition: boolean;
}

/** Each call reads the project as it then is, and writes only to its node_modules. Calls must take turns. */
export async function referenceFrames(
  browser: Browser,
  project: Project,
  {file = 'src/film.ts', locale, ...settings}: ReferenceOptions = {},
): Promise<ReferenceFrame[]> {
  const http = createHttpServer();
  const vite = await createViteServer(project, http, file, locale);
  const page = await browser.newPage();
  try {
    await once(http.on('request', vite.middlewares).listen(0, '127.0.0.1'), 'listening');
    const failures: string[] = [];
    page.on('response', reply => void (reply.status() >= 400 && failures.push(reply.url())));
    await page.goto(`http://127.0.0.1:${(http.address() as AddressInfo).port}${PAGE_PATH}`);
    const {frames, errors} = await page
      .evaluate<PageResult>(`render(${JSON.stringify(settings)})`)
      .catch(error => ({frames: [], errors: [error.message, ...failures]}));
    if (errors.length) throw new Error(`The reference render failed:\n${errors.join('\n')}`);
    const pictures = picturesOf(frames.map(({png}) => Buffer.from(png, 'base64')));
    return frames.map(({scene, isTransition}, at) => ({...pictures[at]!, scene, isTransition}));
  } finally {
    await page.close();
    await vite.close();
    http.close().closeAllConnections();
  }
}

/** The plugins take the project from the working directory, and the locale from the environment. */
async function createViteServer(
  project: Project,
  http: Server,
  file: string,
  locale?: string,
): Promise<ViteDevServer> {
  const before = process.cwd();
  process.chdir(project.root);
  if (locale) process.env.BACKLOT_LOCALE = locale;
  try {
    return await createServer({
      root: project.root,
      logLevel: 'error',
      cacheDir: 'node_modules/.vite-reference',
      server: {middlewareMode: true, hmr: {server: http}, watch: null},
      plugins: [referencePage(file)],
    });
  } finally {
    if (locale) delete process.env.BACKLOT_LOCALE;
    process.chdir(before);
  }
}
