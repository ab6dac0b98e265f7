import {backlotError, isBacklotError} from '../../runtime/errors.js';
import {labelOf} from '../../runtime/http/label.js';
import {withRetries} from '../../runtime/http/retry.js';
import type {Connections, ConnectionSettings} from './connections.js';
import {firstHop, isRedirect, redirectedHop, type FetchRequest, type Hop} from './hop.js';
import {toNetworkError} from './network-errors.js';
import {toReply, type Reply} from './reply.js';

const MOST_REDIRECTS = 20;

export interface FetcherSettings extends ConnectionSettings {
  timeout: number;
  retries: number;
}

export interface FetchOptions extends FetchRequest {
  timeout?: number;
  retries?: number;
}

/** The one way out to the network. */
export class Fetcher {
  readonly #settings: FetcherSettings;
  #connections?: Promise<Connections>;

  constructor(settings: FetcherSettings) {
    this.#settings = settings;
  }

  /** `consume` is part of the attempt, so a GET that fails while its body is read is retried too. */
  async fetch<T>(options: FetchOptions, consume: (reply: Reply) => Promise<T>): Promise<T> {
    const {timeout = this.#settings.timeout, retries = this.#settings.retries} = options;
    const hop = firstHop(options);
    return withRetries(hop.method, retries, () =>
      this.#follow(hop, timeout, options.followRedirects ?? true, consume).catch(
        (error: unknown) => {
          throw toNetworkError(error, labelOf(hop.url), timeout);
        },
      ),
    );
  }

  /** Whether the page may fetch `url` in our place. */
  async browserMayFetch(url: string): Promise<boolean> {
    const connections = await this.#connect();
    return connections.judgeAhead(firstHop({url}).url).then(
      () => true,
      (error: unknown) => this.browserMayRetry(error),
    );
  }

  /** Whether the page may try a request that failed here with `error`. */
  browserMayRetry(error: unknown): error is Error {
    return isBacklotError(error, 'ERR_ADDRESS_REFUSED');
  }

  async close(): Promise<void> {
    await (await this.#connections)?.close();
  }

  /** Loaded late, since the HTTP client is slow to import and a warm cache never needs it. */
  #connect(): Promise<Connections> {
    return (this.#connections ??= import('./connections.js').then(
      ({Connections}) => new Connections(this.#settings),
    ));
  }

  async #follow<T>(
    first: Hop,
    timeout: number,
    followRedirects: boolean,
    consume: (reply: Reply) => Promise<T>,
  ): Promise<T> {
    const connections = await this.#connect();
    for (let hop = first, redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const fail = (error: unknown): never => {
        // The host has acted on this request, so neither we nor the browser may send it again.
        const acted =
          redirects > 0 &&
          first.method !== 'GET' &&
          isBacklotError(error, 'ERR_ADDRESS_REFUSED', 'ERR_HTTP_STATUS');
        throw acted ? backlotError('ERR_REDIRECT', `After a redirect, ${error.message}`) : error;
      };
      const response = await connections.send(hop, timeout).catch(fail);
      // Errors reach whoever reads the body; unread, they must not crash the process.
      response.body.on('error', () => undefined);
      try {
        const reply = toReply(hop.url, response);
        const location = reply.header('location');
        if (!followRedirects || !isRedirect(reply.status) || !location)
          return await consume(reply).catch(fail);
        hop = redirectedHop(hop, reply.status, Buffer.from(location, 'latin1').toString());
      } finally {
        response.body.destroy();
      }
    }
    throw backlotError(
      'ERR_REDIRECT',
      `${labelOf(first.url)} redirects more than ${MOST_REDIRECTS} times. Check the URL.`,
    );
  }
}
