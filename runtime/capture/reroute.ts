// Sends the editor's remote loads to the dev server's capture route.
import {reviveError, type SerializedError} from '../errors.js';
import type {Session} from '../link/messages.js';
import {UPDATE_CHECK_URL} from '../motion-canvas/cors-proxy.js';
import {
  capturePath,
  FOR_EDITOR,
  HOST_HEADERS,
  isCaptured,
  remoteUrlOf,
  UNREACHED_HEADER,
  type CapturedHosts,
} from './rules.js';
import {rerouteStyles} from './reroute-styles.js';
import {unreached} from './unreached.js';

/** Undefined for a URL that is left to the browser. */
type Reroute = (written: string) => {url: string; path: string} | undefined;

export function rerouteLoads(hosts: CapturedHosts, session: Session): void {
  const reroute: Reroute = written => {
    const url = parse(written);
    const remote = url && remoteUrlOf(url, location.origin);
    if (!remote || remote.href === UPDATE_CHECK_URL || !isCaptured(remote, hosts)) return undefined;
    return {url: url.href, path: capturePath(remote, session)};
  };
  rerouteSource(HTMLImageElement.prototype, reroute);
  rerouteSource(HTMLMediaElement.prototype, reroute);
  rerouteFetch(reroute);
  rerouteXhr(reroute);
  rerouteStyles(written => {
    const route = reroute(written);
    return route && `${route.path}&${FOR_EDITOR}`;
  });
}

function parse(written: string): URL | undefined {
  // A data: URL may be megabytes long.
  if (written.startsWith('data:')) return undefined;
  try {
    return new URL(written, document.baseURI);
  } catch {
    return undefined;
  }
}

/** `src` still reads as it was set, since code compares it to decide whether to load again. */
function rerouteSource(prototype: HTMLElement, reroute: Reroute): void {
  const native = Object.getOwnPropertyDescriptor(prototype, 'src')!;
  const routes = new WeakMap<Element, ReturnType<Reroute>>();
  Object.defineProperty(prototype, 'src', {
    ...native,
    get(this: Element): unknown {
      const route = routes.get(this);
      return route?.path === this.getAttribute('src') ? route.url : native.get!.call(this);
    },
    set(this: Element, written: string | URL) {
      const route = reroute(String(written));
      if (route && !routes.has(this))
        this.addEventListener(
          'error',
          () => routes.get(this) && unreached.add(routes.get(this)!.path),
        );
      if (route || routes.has(this)) routes.set(this, route);
      native.set!.call(this, route?.path ?? written);
    },
  });
}

function rerouteFetch(reroute: Reroute): void {
  const send = window.fetch.bind(window);
  window.fetch = async (input, init) => {
    const given = input instanceof Request ? input : undefined;
    const isGet = (init?.method ?? given?.method ?? 'GET').toUpperCase() === 'GET';
    const route = isGet && reroute(given?.url ?? (input as string | URL).toString());
    if (!route) return send(input, init);

    const {headers, signal, integrity} = new Request(input, init);
    const range = headers.get('range');
    const response = await send(route.path, {
      headers: {[HOST_HEADERS]: JSON.stringify(Object.fromEntries(headers)), ...(range && {range})},
      signal,
      integrity,
    });
    if (!response.headers.has(UNREACHED_HEADER)) return withUrl(response, route.url.split('#')[0]!);
    const {error} = (await response.json()) as {error: SerializedError};
    // eslint-disable-next-line no-restricted-syntax -- callers of fetch test for this type
    throw new TypeError(error.message, {cause: reviveError(error)});
  };
}

function rerouteXhr(reroute: Reroute): void {
  const {prototype} = XMLHttpRequest;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- each is called with its request
  const {open, setRequestHeader, send} = prototype;
  const hostHeaders = new WeakMap<XMLHttpRequest, Record<string, string> | undefined>();
  prototype.open = function (method: string, url: string | URL, ...rest: unknown[]): void {
    const route = method.toUpperCase() === 'GET' ? reroute(String(url)) : undefined;
    hostHeaders.set(this, route && {});
    Reflect.apply(open, this, [method, route?.path ?? url, ...rest]);
  };
  prototype.setRequestHeader = function (name, value): void {
    const headers = /^range$/i.test(name) ? undefined : hostHeaders.get(this);
    if (headers) headers[name.toLowerCase()] = value;
    else setRequestHeader.call(this, name, value);
  };
  prototype.send = function (body): void {
    const headers = hostHeaders.get(this);
    if (headers) setRequestHeader.call(this, HOST_HEADERS, JSON.stringify(headers));
    send.call(this, body);
  };
}

function withUrl(response: Response, url: string): Response {
  const clone = response.clone.bind(response);
  return Object.defineProperties(response, {
    url: {value: url},
    clone: {value: () => withUrl(clone(), url)},
  });
}
