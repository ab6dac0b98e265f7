// Answers a page's request for a remote URL from the cache, which it fills first if it must.
import {readFile} from 'node:fs/promises';
import type {IncomingMessage} from 'node:http';
import * as v from 'valibot';
import {
  FOR_EDITOR,
  HOST_HEADERS,
  isCaptured,
  UNREACHED_HEADER,
} from '../../runtime/capture/rules.js';
import {backlotError} from '../../runtime/errors.js';
import type {Assets} from '../cache/assets.js';
import type {StoredEntry} from '../cache/meta-file.js';
import type {CacheSettings} from '../cache/options.js';
import type {Store} from '../cache/store.js';
import {confine, sendEntry} from '../delivery/send-entry.js';
import type {Access} from '../server/access.js';
import {sendError, sendText} from '../server/respond.js';
import type {RouteHandler} from '../server/routes.js';
import {acceptFor, identifyCaptured, refusalOf, requestFor} from './captured-asset.js';
import {isSigned, rerouteCss} from './stylesheets.js';

const headersSchema = v.pipe(v.string(), v.parseJson(), v.record(v.string(), v.string()));

export interface CaptureNeeds {
  assets: Assets;
  store: Store;
  options: {cache: CacheSettings};
}

export function captureRoute(
  {assets, store, options}: CaptureNeeds,
  access: Access,
  base: string,
  onFailure: (error: unknown) => void,
): RouteHandler {
  async function entryFor(request: IncomingMessage, query: URLSearchParams): Promise<StoredEntry> {
    const written = query.get('url') ?? '';
    const token = isSigned(query, access) ? access.tokenFor(request) : query.get('token');
    const url = URL.canParse(written) ? new URL(written) : undefined;
    const headers = v.safeParse(headersSchema, request.headers[HOST_HEADERS] ?? '{}');
    if (!url || !headers.success || !isCaptured(url, options.cache.capture))
      throw backlotError('ERR_INVALID_INPUT', 'This is no URL of cache.capture. Reload the page.');

    const wanted = identifyCaptured(url, options.cache.ignoreParams);
    // Another machine has no token, and may read what is stored.
    const stored = token === '' ? store.find(wanted) : undefined;
    if (stored && (await store.isIntact(stored))) return stored;
    access.checkToken(token);
    return assets.obtain(
      wanted,
      requestFor(url, {...acceptFor(request.headers['sec-fetch-dest']), ...headers.output}),
    );
  }

  return async (request, response) => {
    confine(response);
    // The render page's requests are diverted here unseen, so it still applies CORS to the answer.
    // Only our own pages get this far.
    const {origin} = request.headers;
    if (origin) {
      response.setHeader('access-control-allow-origin', origin);
      response.setHeader('access-control-allow-credentials', 'true');
      response.setHeader('access-control-expose-headers', 'accept-ranges, content-range, etag');
    }
    try {
      const query = new URLSearchParams(request.url!.split('?')[1]);
      const entry = await entryFor(request, query);
      if (!query.has(FOR_EDITOR) || entry.mimeType !== 'text/css')
        return sendEntry(store, entry, request, response);
      const from = new URL(entry.location ?? '', query.get('url')!);
      const css = new TextDecoder().decode(await readFile(store.pathOf(entry)));
      sendText(
        response,
        'text/css',
        rerouteCss(css, {from, hosts: options.cache.capture, access, base}),
      );
    } catch (error) {
      onFailure(error);
      const status = refusalOf(error);
      if (!status) response.setHeader(UNREACHED_HEADER, 'true');
      sendError(response, error, status);
    }
  };
}
