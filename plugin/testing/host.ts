import {once} from 'node:events';
import {createServer, type IncomingMessage, type Server, type ServerResponse} from 'node:http';
import type {AddressInfo, Socket} from 'node:net';
import {buffer} from 'node:stream/consumers';
import {onTestFinished} from 'vitest';

export interface Seen {
  method: string;
  url: string;
  headers: IncomingMessage['headers'];
  body: string;
}

export type Handler = (response: ServerResponse, request: Seen, count: number) => unknown;

/** Listens on a free loopback port until the test ends. */
export async function listen(server: Pick<Server, 'on' | 'once' | 'listen' | 'close' | 'address'>) {
  const sockets = new Set<Socket>();
  server.on('connection', socket => sockets.add(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => {
    server.close();
    sockets.forEach(socket => socket.destroy());
  };
  onTestFinished(stop);
  return {port: (server.address() as AddressInfo).port, stop, sockets};
}

export function recording(requests: Seen[], handler: Handler) {
  return async (request: IncomingMessage, response: ServerResponse) => {
    const {method, url, headers} = request;
    const seen = {method: method!, url: url!, headers, body: String(await buffer(request))};
    handler(response, seen, requests.push(seen));
  };
}

export async function startHost(handler: Handler) {
  const requests: Seen[] = [];
  const {port, stop} = await listen(createServer(recording(requests, handler)));
  return {origin: `http://127.0.0.1:${port}`, host: `127.0.0.1:${port}`, port, requests, stop};
}

export function reply(body: string | Uint8Array, headers = {}, status = 200): Handler {
  return response => response.writeHead(status, headers).end(body);
}
