import type {IncomingMessage, ServerResponse} from 'node:http';
import type {Connect} from 'vite';
import {toExpression} from '../slots.js';
import type {Access} from './access.js';
import {respond, sendText} from './respond.js';

export type RouteHandler = (request: IncomingMessage, response: ServerResponse) => unknown;

/** Our HTTP routes. None runs before its caller has passed the Host and origin check. */
export class Routes {
  readonly #handlers = new Map<string, RouteHandler>();

  constructor(
    private readonly base: string,
    private readonly access: Access,
  ) {}

  add(path: string, handler: RouteHandler): void {
    this.#handlers.set(`/${path}`, handler).set(this.base + path, handler);
  }

  /** Serves fresh data as a module, past Vite's transforms and caches. */
  module(path: string, getData: (request: IncomingMessage) => unknown): void {
    this.add(path, async (request, response) => {
      sendText(
        response,
        'text/javascript',
        `export default ${toExpression(await getData(request))};`,
      );
    });
  }

  readonly middleware: Connect.NextHandleFunction = (request, response, next) => {
    const handler = this.#handlers.get(request.url!.split('?')[0]!);
    if (!handler) return next();
    respond(response, () => {
      this.access.checkRead(request);
      return handler(request, response);
    });
  };
}
