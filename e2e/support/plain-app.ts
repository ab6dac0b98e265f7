import {startDemoHost, type DemoHost} from '../../playground/demo-host/server.js';
import {allow} from './demo.js';
import {test as base} from './fixtures.js';
import {createProject, type Project} from './project.js';
import {openPlainPage, plainPage} from './templates.js';
import {startDevServer, type DevServer} from './vite.js';

/** A plain Vite page, its dev server and a host, shared by the tests of one worker. */
export interface PlainApp {
  project: Project;
  server: DevServer;
  host: DemoHost;
}

export interface Asset {
  url: string;
  /** What the host received for it. */
  requests(): DemoHost['requests'];
}

interface Fixtures {
  app: PlainApp;
  /** Set with `test.use`. */
  plugin: boolean;
  /** Gives a route, a demo file's path or a text an address that no other test has cached. */
  asset(content?: string | Parameters<DemoHost['routes']['set']>[1]): Asset;
}

let assets = 0;

/** Its `page` is already open, with the package in the global `backlot`. */
export const test = base.extend<Fixtures, {apps: (plugin: boolean) => Promise<PlainApp>}>({
  apps: [
    async ({ownForWorker: own}, use) => {
      const apps = new Map<boolean, PlainApp>();
      await use(async plugin => {
        if (!apps.has(plugin)) {
          // With no plugin the browser does the fetching, and so needs CORS.
          const host = own(await startDemoHost({latency: 5, cors: !plugin}));
          const project = own(createProject(plainPage(plugin ? allow(host) : null)));
          apps.set(plugin, {host, project, server: own(await startDevServer(project))});
        }
        return apps.get(plugin)!;
      });
    },
    {scope: 'worker'},
  ],
  plugin: [true, {option: true}],
  app: async ({apps, plugin}, use) => use(await apps(plugin)),
  page: async ({page, app}, use) => {
    await openPlainPage(page, app.server.url);
    await use(page);
  },
  asset: ({app: {host}}, use) =>
    use((content = 'hello') => {
      const path = `/asset-${++assets}`;
      host.routes.set(
        path,
        typeof content === 'function'
          ? content
          : (host.routes.get(content) ??
              ((_, response) => response.setHeader('content-type', 'text/plain').end(content))),
      );
      return {
        url: host.origin + path,
        requests: () => host.requests.filter(({url}) => url.split('?')[0] === path),
      };
    }),
});

export {expect} from '@playwright/test';
