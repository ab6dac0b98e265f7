import type {Plugin} from 'vite';
import {controlRoute} from './control-route.js';
import {GITHUB_API_PATH} from './repository.js';
import {startDemoHost} from './server.js';
import {CONTROL_PATH, STATE_EVENT} from './state.js';
import {switchboard, type Switchboard} from './switchboard.js';
import {makeTwinKeys, startTlsTwin} from './tls-twin.js';

const port = Number(process.env.DEMO_HOST_PORT ?? 5002);
const tlsPort = Number(process.env.DEMO_TLS_PORT ?? 5003);

export const DEMO_HOST = `localhost:${port}`;
export const DEMO_TLS_HOST = `localhost:${tlsPort}`;
export const DEMO_GITHUB_API = `http://${DEMO_HOST}${GITHUB_API_PATH}`;

/** Made anew whenever the config is evaluated, so its pin and the twin that it starts agree. */
export const DEMO_KEYS = await makeTwinKeys();

/**
 * Runs the demo host and its TLS twin for as long as the dev server, and tells the scenes where
 * they are. `DEMO_HOST=off` leaves them out, to see the playground work from its cache alone.
 */
export function demoHost(): Plugin {
  return {
    name: 'demo-host',
    config: () => ({
      define: {
        DEMO_ORIGIN: JSON.stringify(`http://${DEMO_HOST}`),
        DEMO_TLS_ORIGIN: JSON.stringify(`https://${DEMO_TLS_HOST}`),
        DEMO_GITHUB_API: JSON.stringify(DEMO_GITHUB_API),
      },
    }),
    configureServer({httpServer, middlewares, ws, config: {logger}}) {
      let board: Promise<Switchboard | undefined> = Promise.resolve(undefined);
      middlewares.use(
        CONTROL_PATH,
        controlRoute(() => board),
      );
      if (process.env.DEMO_HOST === 'off' || !httpServer) return;

      function announce(): void {
        void board.then(ready => ws.send(STATE_EVENT, ready?.state() ?? null));
      }

      async function keep<T extends {stop(): Promise<void>}>(
        starting: Promise<T>,
        name: string,
        variable: string,
      ): Promise<T | undefined> {
        try {
          const server = await starting;
          httpServer?.once('close', () => void server.stop());
          return server;
        } catch (error) {
          const {message} = error as Error;
          logger.error(`${name} could not start: ${message}. Set ${variable} to a free port.`);
          return undefined;
        }
      }

      async function start(): Promise<Switchboard | undefined> {
        const startingHost = startDemoHost({port, onRequest: announce});
        const host = await keep(startingHost, 'The demo host', 'DEMO_HOST_PORT');
        if (!host) return undefined;
        const startingTwin = startTlsTwin(host, {port: tlsPort, keys: DEMO_KEYS});
        const twin = await keep(startingTwin, "The demo host's TLS twin", 'DEMO_TLS_PORT');
        return twin && switchboard(host, twin, announce);
      }

      // Not sooner: when Vite restarts, the old server holds the ports until the new one listens.
      httpServer.once('listening', () => void (board = start()));
    },
  };
}
