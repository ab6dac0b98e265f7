// The right frames: those of Motion Canvas's own `Renderer`, in one fresh page with none of our render runtime.
// Our renders differ on purpose in `Math.random`, in the default font, in time events that are overrun or
// used twice, and in a range that starts within a transition. Projects that are compared must avoid these.
import type {Page, Response} from '@playwright/test';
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

/**
 * Each call loads a new document into `page`, reads the project as it then is, and writes only to its
 * node_modules. Calls must take turns.
 */
export async function referenceFrames(
  page: Page,
  project: Project,
  {file = 'src/film.ts', locale, ...settings}: ReferenceOptions = {},
): Promise<ReferenceFrame[]> {
  const http = createHttpServer();
  const vite = await createViteServer(project, http, file, locale);
  const failures: string[] = [];
  const noteFailure = (reply: Response) =>
    void (reply.status() >= 400 && failures.push(reply.url()));
  try {
    await once(http.on('request', vite.middlewares).listen(0, '127.0.0.1'), 'listening');
    page.on('response', noteFailure);
    await page.goto(`http://127.0.0.1:${(http.address() as AddressInfo).port}${PAGE_PATH}`);
    const {frames, errors} = await page
      .evaluate<PageResult>(`render(${JSON.stringify(settings)})`)
      .catch(error => ({frames: [], errors: [error.message, ...failures]}));
    if (errors.length) throw new Error(`The reference render failed:\n${errors.join('\n')}`);
    const pictures = picturesOf(frames.map(({png}) => Buffer.from(png, 'base64')));
    return frames.map(({scene, isTransition}, at) => ({...pictures[at]!, scene, isTransition}));
  } finally {
    // Or Vite's client would keep looking for its server.
    await page.off('response', noteFailure).goto('about:blank');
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
      server: {
        middlewareMode: true,
        hmr: {server: http},
        watch: null,
        headers: {'Cache-Control': 'no-store'},
      },
      plugins: [referencePage(file)],
    });
  } finally {
    if (locale) delete process.env.BACKLOT_LOCALE;
    process.chdir(before);
  }
}
