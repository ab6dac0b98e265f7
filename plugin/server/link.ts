// The server's end of the conversation with its pages.
import * as v from 'valibot';
import type {ViteDevServer, WebSocketClient} from 'vite';
import {backlotError, serializeError} from '../../runtime/errors.js';
import {
  EVENT,
  REQUEST,
  RESPONSE,
  TOKEN_HEADER,
  UPLOAD_ROUTE,
  type Calls,
  type Events,
  type ResponseMessage,
} from '../../runtime/link/messages.js';
import type {CacheSettings} from '../cache/options.js';
import type {Store} from '../cache/store.js';
import type {ProxySettings} from '../network/options.js';
import {describeIssue} from '../validation.js';
import {Access} from './access.js';
import {sendJson} from './respond.js';
import {Routes} from './routes.js';
import {Uploads} from './uploads.js';

export type Page = WebSocketClient;

type Handler<M extends keyof Calls> = (
  params: Calls[M]['params'],
  page: Page,
) => Calls[M]['result'] | Promise<Calls[M]['result']>;

export interface LinkNeeds {
  store: Store;
  options: {cache: CacheSettings; proxy: ProxySettings};
}

export class ServerLink {
  readonly access: Access;
  readonly routes: Routes;
  readonly uploads: Uploads;
  readonly #handlers = new Map<unknown, (params: unknown, page: Page) => unknown>();
  readonly #pages = new Set<Page>();
  readonly #leaveListeners: ((page: Page) => void)[] = [];

  constructor({config, middlewares, ws}: ViteDevServer, {store, options}: LinkNeeds) {
    const {remoteClients} = options.proxy;
    this.access = new Access({allowedHosts: allowedHostsOf(config), remoteClients});
    this.routes = new Routes(config.base, this.access);
    this.uploads = new Uploads(store, options.cache.maxFileSize);
    middlewares.use(this.routes.middleware);
    ws.on(REQUEST, (message: unknown, page: Page) => void this.#answer(message, page));

    this.handle('hello', v.null(), (_params, page) => this.#welcome(page));
    this.routes.add(UPLOAD_ROUTE, async (request, response) => {
      this.access.checkToken(request.headers[TOKEN_HEADER]);
      // Browsers read no answer until their upload is through, so a refused one is drained.
      const result = await this.uploads.receive(request).finally(() => request.resume());
      sendJson(response, {result});
    });
  }

  handle<M extends keyof Calls>(
    method: M,
    schema: v.GenericSchema<unknown, Calls[M]['params']>,
    handler: Handler<M>,
  ): void {
    this.#handlers.set(method, (params, page) => {
      const parsed = v.safeParse(schema, params);
      if (parsed.success) return handler(parsed.output, page);
      throw backlotError(
        'ERR_INVALID_INPUT',
        `Bad ${method} message: ${describeIssue(parsed.issues[0], schema)}`,
      );
    });
  }

  /** Tells the pages that showed the token, and gives them. */
  emit<E extends keyof Events>(name: E, payload: Events[E]): Page[] {
    for (const page of this.#pages) page.send(EVENT, {name, payload});
    return [...this.#pages];
  }

  has(page: Page): boolean {
    return this.#pages.has(page);
  }

  onLeave(listener: (page: Page) => void): void {
    this.#leaveListeners.push(listener);
  }

  #welcome(page: Page): null {
    if (this.#pages.has(page)) return null;
    this.#pages.add(page);
    page.socket.once('close', () => {
      this.#pages.delete(page);
      for (const listener of this.#leaveListeners) listener(page);
    });
    return null;
  }

  async #answer(message: unknown, page: Page): Promise<void> {
    const {token, serial, method, params} = Object(message) as Record<string, unknown>;
    const response: ResponseMessage = {serial: typeof serial === 'number' ? serial : null};
    try {
      this.access.checkToken(token);
      const handler = this.#handlers.get(method);
      if (!handler) throw backlotError('ERR_INVALID_INPUT', 'Unknown message. Reload the page.');
      response.result = await handler(params, page);
    } catch (error) {
      response.error = serializeError(error);
    }
    page.send(RESPONSE, response);
  }
}

/** The names that Vite itself accepts, on the versions that check. */
function allowedHostsOf({server}: ViteDevServer['config']): string[] | true {
  if (server.allowedHosts === true) return true;
  const hmrHost = typeof server.hmr === 'object' ? server.hmr.host : undefined;
  const originHost =
    server.origin && URL.canParse(server.origin) && new URL(server.origin).hostname;
  const names = [...(server.allowedHosts ?? []), server.host, hmrHost, originHost];
  return names.filter(name => typeof name === 'string');
}
