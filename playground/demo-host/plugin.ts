import type {Plugin} from 'vite';
import {startDemoHost} from './server.js';

const port = Number(process.env.DEMO_HOST_PORT ?? 5002);

export const DEMO_HOST = `localhost:${port}`;

/**
 * Runs the demo host for as long as the dev server, and tells the scenes where it is.
 * `DEMO_HOST=off` leaves it out, to see the playground work from its cache alone.
 */
export function demoHost(): Plugin {
  return {
    name: 'demo-host',
    config: () => ({define: {DEMO_ORIGIN: JSON.stringify(`http://${DEMO_HOST}`)}}),
    configureServer({httpServer, config: {logger}}) {
      if (process.env.DEMO_HOST === 'off') return;

      // Not sooner: when Vite restarts, the old server holds the port until the new one listens.
      httpServer?.once('listening', () => {
        startDemoHost({port}).then(
          host => httpServer.once('close', () => void host.stop()),
          (error: Error) =>
            logger.error(
              `The demo host could not start: ${error.message}. Set DEMO_HOST_PORT to a free port.`,
            ),
        );
      });
    },
  };
}
