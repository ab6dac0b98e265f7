// Vite in middleware mode. With an HTTP server of its own it would take the process for its own too,
// and end it on SIGTERM or at the end of stdin.
import {once} from 'node:events';
import {createServer as createHttpServer, type Server} from 'node:http';
import type {AddressInfo, Socket} from 'node:net';
import {createServer, type Connect, type InlineConfig, type Plugin, type ViteDevServer} from 'vite';

/** Its `httpServer` does not listen yet, and closes when it does. */
export function createGuestServer(config: InlineConfig): Promise<ViteDevServer> {
  return createServer({
    ...config,
    plugins: [...(config.plugins ?? []), servedBy(createHttpServer())],
  });
}

function servedBy(http: Server): Plugin {
  // `closeAllConnections` would miss those that have become WebSockets.
  const sockets = new Set<Socket>();
  http.on('connection', socket => sockets.add(socket.on('close', () => sockets.delete(socket))));

  return {
    name: 'backlot:guest-server',
    config: {
      // After every other plugin, and in place, since a merge cannot take a setting away.
      order: 'post',
      handler(config) {
        config.server = {...config.server, middlewareMode: true, hmr: {server: http}};
      },
    },
    configureServer: {
      // Before the plugins that wait for `httpServer` to listen or to close.
      order: 'pre',
      handler(vite) {
        vite.httpServer = http.on('request', vite.middlewares);
        http.on(
          'listening',
          () => (vite.config.server.port = (http.address() as AddressInfo).port),
        );
        return () => void vite.middlewares.use(answerFailure);
      },
    },
    // Vite calls it as the dev server closes.
    buildEnd: {
      order: 'pre',
      async handler() {
        for (const socket of sockets) socket.destroy();
        if (http.listening) await once(http.close(), 'close');
      },
    },
  };
}

/** In middleware mode Vite passes a failed request on, and it would end as a missing file. */
const answerFailure: Connect.ErrorHandleFunction = (error, _request, response, next) => {
  if (response.headersSent) next(error);
  else response.writeHead(500).end();
};
