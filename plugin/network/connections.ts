// Opens connections, directly or through the environment's proxy, under the address rule.
import {lookup} from 'node:dns/promises';
import {isIP, type LookupFunction, type Socket} from 'node:net';
import {getProxyForUrl} from 'proxy-from-env';
import {buildConnector, Client, Pool, type Dispatcher} from 'undici';
import {backlotError} from '../../runtime/errors.js';
import {judgeAddresses} from './address-rule.js';
import {portOf} from './host-pattern.js';
import {basicAuth, type Hop} from './hop.js';

export interface ConnectionSettings {
  allow: string[];
  /** Finds a name's addresses. Default: the system's resolver. */
  resolve?: (hostname: string) => Promise<string[]>;
}

export class Connections {
  readonly #settings: ConnectionSettings;
  readonly #pools = new Map<string, Pool>();

  constructor(settings: ConnectionSettings) {
    this.#settings = settings;
  }

  async send(hop: Hop, timeout: number): Promise<Dispatcher.ResponseData> {
    const {url, method, body} = hop;
    const proxy = proxyFor(url);
    // Sockets skip `lookup` for an IP address, and a proxy does its own.
    if (proxy || isIP(bareHost(url))) await this.judgeAhead(url);

    const request = {method, body, headersTimeout: timeout, bodyTimeout: timeout};
    if (proxy && url.protocol === 'http:') {
      const headers = {...hop.headers, host: url.host, ...proxyAuth(proxy)};
      const pool = this.#pool(`to ${proxy.origin} ${timeout}`, proxy, () =>
        buildConnector({timeout}),
      );
      return pool.request({...request, path: url.origin + hop.path, headers});
    }
    const pool = this.#pool(`${url.origin} ${proxy?.href} ${timeout}`, url, () =>
      this.#connector(url, proxy, timeout),
    );
    return pool.request({...request, path: hop.path, headers: hop.headers});
  }

  async close(): Promise<void> {
    const pools = [...this.#pools.values()];
    this.#pools.clear();
    await Promise.all(pools.map(pool => pool.destroy()));
  }

  #pool(key: string, {origin}: URL, createConnector: () => buildConnector.connector): Pool {
    const pool = this.#pools.get(key) ?? new Pool(origin, {connect: createConnector()});
    this.#pools.set(key, pool);
    return pool;
  }

  #connector(url: URL, proxy: URL | undefined, timeout: number): buildConnector.connector {
    const connect = buildConnector({timeout, lookup: this.#lookup(url)});
    if (!proxy) return connect;
    return (options, callback) => {
      openTunnel(proxy, url, timeout).then(
        httpSocket => connect({...options, httpSocket}, callback),
        (error: Error) => callback(error, null),
      );
    };
  }

  /** The socket dials the very addresses that were judged, so a name cannot change in between. */
  #lookup(url: URL): LookupFunction {
    return (_hostname, options, callback) => {
      this.#addressesOf(url)
        .then(addresses => {
          this.#judge(url, addresses);
          const found = addresses.map(address => ({address, family: isIP(address)}));
          if (options.all) callback(null, found);
          else callback(null, found[0]!.address, found[0]!.family);
        })
        .catch((error: Error) => callback(error, ''));
    };
  }

  /** Applies the address rule where no socket of ours will. */
  async judgeAhead(url: URL): Promise<void> {
    // Behind a proxy, public names often do not resolve on this machine at all.
    this.#judge(url, await this.#addressesOf(url).catch(() => []));
  }

  #judge(url: URL, addresses: string[]): void {
    const refusal = judgeAddresses(url, addresses, this.#settings.allow);
    if (refusal) throw refusal;
  }

  async #addressesOf(url: URL): Promise<string[]> {
    const host = bareHost(url);
    if (isIP(host)) return [host];
    if (this.#settings.resolve) return this.#settings.resolve(host);
    return (await lookup(host, {all: true})).map(({address}) => address);
  }
}

function bareHost(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, '');
}

function proxyFor(url: URL): URL | undefined {
  const proxy = getProxyForUrl(url.origin);
  if (!proxy) return undefined;
  if (/^https?:/i.test(proxy) && URL.canParse(proxy)) return new URL(proxy);
  throw backlotError(
    'ERR_INVALID_OPTION',
    `The proxy for ${url.host} is not an http(s) URL. Correct HTTPS_PROXY, HTTP_PROXY or ALL_PROXY.`,
  );
}

function proxyAuth(proxy: URL): Record<string, string> {
  const credentials = basicAuth(proxy);
  return credentials ? {'proxy-authorization': credentials} : {};
}

async function openTunnel(proxy: URL, target: URL, timeout: number): Promise<Socket> {
  const client = new Client(proxy.origin, {headersTimeout: timeout});
  const path = `${target.hostname}:${portOf(target)}`;
  try {
    const headers = {host: path, ...proxyAuth(proxy)};
    const {statusCode, socket} = await client.connect({path, headers});
    if (statusCode === 200) return socket as Socket;
    socket.on('error', () => undefined).destroy();
    throw backlotError(
      'ERR_NETWORK',
      `The proxy answered HTTP ${statusCode} for ${target.host}. Check HTTPS_PROXY and NO_PROXY.`,
    );
  } finally {
    void client.close();
  }
}
