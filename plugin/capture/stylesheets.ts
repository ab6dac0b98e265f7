// Sends what the editor's stylesheets load to the capture route.
import {createHmac, timingSafeEqual} from 'node:crypto';
import {mapCssUrls} from '../../runtime/capture/css-urls.js';
import {
  CAPTURE_ROUTE,
  FOR_EDITOR,
  isCaptured,
  type CapturedHosts,
} from '../../runtime/capture/rules.js';
import type {Access} from '../server/access.js';

interface Rerouting {
  /** The stylesheet's own URL, if it is a remote one. */
  from?: URL;
  hosts: CapturedHosts;
  access: Access;
  base: string;
}

/** Any machine may read a stylesheet, so it holds a signature for each URL, and not the token. */
export function rerouteCss(css: string, {from, hosts, access, base}: Rerouting): string {
  return mapCssUrls(css, written => {
    const absolute = !from && written.startsWith('//') ? `https:${written}` : written;
    if (!URL.canParse(absolute, from?.href)) return undefined;
    const url = new URL(absolute, from);
    if (!/^https?:$/.test(url.protocol) || !isCaptured(url, hosts)) return from && url.href;
    const {hash} = url;
    url.hash = '';
    const query = new URLSearchParams({url: url.href, signature: signatureOf(url.href, access)});
    return `${base}${CAPTURE_ROUTE}?${query}&${FOR_EDITOR}${hash}`;
  });
}

export function isSigned(query: URLSearchParams, access: Access): boolean {
  const given = Buffer.from(query.get('signature') ?? '');
  const expected = Buffer.from(signatureOf(query.get('url') ?? '', access));
  return given.length === expected.length && timingSafeEqual(given, expected);
}

function signatureOf(url: string, {ownToken}: Access): string {
  return createHmac('sha256', ownToken).update(url).digest('base64url');
}
