import {createServer} from 'node:https';
import {certify, type Credential} from './certificates.js';
import {listen} from './listen.js';
import type {DemoHost} from './server.js';

/** Two keys for one host under one root, so that only a pin tells them apart. */
export interface TwinKeys {
  root: Credential;
  original: Credential;
  changed: Credential;
}

export interface TlsTwinOptions {
  /** A free one by default. */
  port?: number;
  /** For a config that must know them before the twin starts. New ones by default. */
  keys?: TwinKeys;
}

export interface TlsTwin {
  origin: string;
  keys: TwinKeys;
  /** Presents `keys.changed` from now on, and drops open connections. */
  changeKey(): void;
  /** Goes back to `keys.original` in the same way. */
  restoreKey(): void;
  stop(): Promise<void>;
  /** Comes back on the same port, with the same key, after `stop()`. */
  start(): Promise<void>;
}

export async function makeTwinKeys(): Promise<TwinKeys> {
  const root = await certify('Demo root');
  const leaf = (): Promise<Credential> =>
    certify('localhost', {issuer: root, hosts: ['localhost']});
  return {root, original: await leaf(), changed: await leaf()};
}

/** Serves a demo host's routes over TLS as well. Requests go to that host's log. */
export async function startTlsTwin(host: DemoHost, options: TlsTwinOptions = {}): Promise<TlsTwin> {
  const keys = options.keys ?? (await makeTwinKeys());
  const server = createServer({key: keys.original.key, cert: keys.original.cert}, host.listener);

  function present({key, cert}: Credential): void {
    server.setSecureContext({key, cert});
    // A kept-alive connection would go on under the old key.
    server.closeAllConnections();
  }

  const {port, start, stop} = await listen(server, options.port ?? 0);
  return {
    origin: `https://localhost:${port}`,
    keys,
    changeKey: () => present(keys.changed),
    restoreKey: () => present(keys.original),
    start,
    stop,
  };
}
