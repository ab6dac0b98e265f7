import {createServer} from 'node:https';
import {certify, type Credential} from '../../playground/demo-host/certificates.js';
import {listen, recording, type Handler, type Seen} from './host.js';

export const HOSTS = ['localhost', '127.0.0.1', 'cdn.test', 'img.cdn.test', 'other.test'];

export const root = await certify('Test root');
export const intermediate = await certify('Test intermediate', {issuer: root});
export const leafFrom = (issuer = intermediate, algorithm?: Credential['algorithm']) =>
  certify('Test host', {issuer, hosts: HOSTS, algorithm});
/** A valid pin that no host has. */
export const backup = (await certify('Backup')).pin;

export function pinHeader(pins: string[], directives = 'max-age=3600') {
  return [...pins.map(pin => `pin-sha256="${pin.slice(7)}"`), directives].join('; ');
}

/** Answers "ok" with `headers`, unless it has a handler. */
export async function startTlsHost(chain?: Credential[], handler?: Handler) {
  const [leaf, ...rest] = chain ?? [await leafFrom(), intermediate];
  const contextOf = (...certificates: Credential[]) => ({
    key: certificates[0]!.key,
    cert: certificates.map(({cert}) => cert).join(''),
  });
  const requests: Seen[] = [];
  const state = {headers: {} as Record<string, string | string[]>, resumed: 0};
  const server = createServer(
    contextOf(leaf!, ...rest),
    recording(requests, handler ?? (response => response.writeHead(200, state.headers).end('ok'))),
  );
  // Decrypted bytes, whether or not they make a whole request.
  const streams: {bytesRead: number}[] = [];
  server.on('secureConnection', socket => {
    streams.push(socket);
    state.resumed += Number(socket.isSessionReused());
  });
  const {port, sockets} = await listen(server);
  return Object.assign(state, {
    leaf: leaf!,
    port,
    requests,
    streams,
    url: (name = 'cdn.test', path = '/') => `https://${name}:${port}${path}`,
    hangUp: () => sockets.forEach(socket => socket.destroy()),
    /** Old session tickets stay valid, so a client that resumed would never see the new key. */
    async changeKey() {
      const next = await leafFrom();
      server.setSecureContext({
        ...contextOf(next, intermediate),
        ticketKeys: server.getTicketKeys(),
      });
      return next;
    },
  });
}
