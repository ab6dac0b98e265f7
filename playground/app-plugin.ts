import type {Plugin} from 'vite';

const APP_PATH = 'playground/app/';

/** Prints the app's address, and tells the app whether it is the first page of this dev server. */
export function appPage(): Plugin {
  let pages = 0;
  return {
    name: 'app-page',
    apply: 'serve',
    // Ahead of Motion Canvas, which answers for the editor's page.
    enforce: 'pre',
    configureServer(server) {
      server.middlewares.use(({headers}, _response, next) => {
        if (headers.accept?.includes('text/html')) pages++;
        next();
      });
      const printUrls = server.printUrls.bind(server);
      server.printUrls = () => {
        printUrls();
        const [local] = server.resolvedUrls?.local ?? [];
        if (local) server.config.logger.info(`  ➜  App:     ${local}${APP_PATH}`);
      };
    },
    transformIndexHtml: () => (pages === 1 ? [{tag: 'meta', attrs: {name: 'first-page'}}] : []),
  };
}
