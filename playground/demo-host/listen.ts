import {once} from 'node:events';
import type {Server} from 'node:http';
import type {AddressInfo} from 'node:net';

export interface Listening {
  port: number;
  stop: () => Promise<void>;
  /** Comes back on the same port after `stop()`. */
  start: () => Promise<void>;
}

/** Binds a server to loopback. Port 0 takes a free one. */
export async function listen(server: Server, port: number): Promise<Listening> {
  async function start(): Promise<void> {
    await once(server.listen(port, '127.0.0.1'), 'listening');
    port = (server.address() as AddressInfo).port;
  }

  async function stop(): Promise<void> {
    const closed = new Promise(resolve => server.close(resolve));
    server.closeAllConnections();
    await closed;
  }

  await start();
  return {port, start, stop};
}
