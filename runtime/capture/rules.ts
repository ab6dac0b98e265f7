// Which loads are captured, and how a page asks for one. The server and the browser share these.
import {matchesHost} from '../http/host-pattern.js';
import type {Session} from '../link/messages.js';
import {behindCorsProxy} from '../motion-canvas/cors-proxy.js';
import {CACHE_FETCH_MARK} from './cache-fetch.js';

export const CAPTURE_ROUTE = '@backlot/capture';
/** Holds the headers for the host as JSON, apart from those that the browser adds for the server. */
export const HOST_HEADERS = 'x-backlot-headers';
/** Marks a failure that is not the host's own answer. */
export const UNREACHED_HEADER = 'x-backlot-unreached';

/** In the query. The editor cannot catch what a stylesheet loads, so the server reroutes its URLs. */
export const FOR_EDITOR = 'editor';

/** As `cache.capture`. */
export type CapturedHosts = boolean | string[];

/** The remote URL that a page's request is for, if it is for one and `cache` did not make it. */
export function remoteUrlOf(asked: URL, pageOrigin: string): URL | undefined {
  const url = asked.origin === pageOrigin ? behindCorsProxy(asked) : asked;
  return url && /^https?:$/.test(url.protocol) && url.hash !== CACHE_FETCH_MARK ? url : undefined;
}

export function isCaptured(url: URL, hosts: CapturedHosts): boolean {
  return Array.isArray(hosts) ? hosts.some(pattern => matchesHost(pattern, url)) : hosts;
}

/** The token is in the query, since an element can send no header. */
export function capturePath(url: URL, {base, token}: Session): string {
  return `${base}${CAPTURE_ROUTE}?${new URLSearchParams({token, url: url.href})}`;
}
