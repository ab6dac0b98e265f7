import {markAsCacheFetch} from '../capture/cache-fetch.js';
import {messageOf} from '../errors.js';
import type {Link} from '../link/link.js';
import type {CacheIndex, RemoteRequest} from '../link/messages.js';
import {blobToDataUrl} from '../cache/data-url.js';
import type {AssetRequest, Backend, Entry, Wanted} from '../cache/types.js';
import {devWarnings} from './dev-warnings.js';
import {fetchInBrowser} from '../cache/backends/browser-fetch.js';
import {assetUse, WatchedEntries} from './asset-usage.js';

const LARGEST_INLINE_BODY = 64 * 1024;

/** The backend for `vite dev`. It starts with the server's whole index, so warm calls stay local. */
export function createDevServerBackend(link: Link, index: CacheIndex): Backend {
  const entries = new WatchedEntries(index.entries.map(entry => [entry.id, entry]));
  /** Only this page knows an asset's headers and body, so only it can fetch a lost file again. */
  const recipes = new Map<string, (conditions?: Pick<Wanted, 'maxAge'>) => Promise<Entry>>();

  link.on('cache:stored', entry => entries.set(entry.id, entry));
  link.on('cache:removed', ids => ids.forEach(id => entries.delete(id)));
  link.on('cache:lost', id => {
    const restore = recipes.get(id);
    entries.delete(id);
    void (async () => {
      await restore?.().catch((error: unknown) => console.error(`[backlot] ${messageOf(error)}`));
      await link.call('cache:restored', {id});
    })();
  });

  async function upload(wanted: Wanted, blob: Blob): Promise<Entry> {
    const handle = await link.upload(blob, wanted.source);
    return link.call('cache:put', {wanted, upload: handle, type: blob.type});
  }

  async function describe(
    {url, local, init}: AssetRequest,
    source: string,
  ): Promise<RemoteRequest> {
    const {method, body} = init;
    const request = {
      url: local ? undefined : url,
      method,
      headers: Object.fromEntries(init.headers),
      followRedirects: (init.redirect ?? 'follow') === 'follow',
      needsCookies: init.credentials === 'include',
    };
    if (!body?.size || local) return request;
    if (body.size > LARGEST_INLINE_BODY)
      return {...request, upload: await link.upload(body, source)};
    return {...request, body: (await blobToDataUrl(body.slice())).split(',')[1]};
  }

  async function obtain(asked: Wanted, request: AssetRequest): Promise<Entry> {
    const wanted = {
      ...asked,
      // The dev server's port changes, and must not reach the lock file.
      source: request.local ? asked.source.replace(/^https?:\/\/[^/]*/, '') : asked.source,
      sharesKey: request.init.method !== 'GET' || request.init.headers.has('range'),
    };
    const {entry, askBrowser, mayRedirect} = await link.call('cache:obtain', {
      wanted,
      request: await describe(request, wanted.source),
    });
    if (askBrowser === undefined) return entry;
    const settings = {oldType: entry?.mimeType, maxFileSize: index.maxFileSize, remedy: askBrowser};
    const init: AssetRequest['init'] = mayRedirect
      ? request.init
      : {...request.init, redirect: 'error'};
    const url = request.local ? request.url : markAsCacheFetch(request.url);
    const blob = await fetchInBrowser(wanted, {...request, url, init}, settings);
    return blob ? upload(wanted, blob) : entry!;
  }

  return {
    entries,
    ...devWarnings,
    ignoreParams: index.ignoreParams,
    obtain,
    obtainFromGithub: file => link.call('github:file', file),
    obtainSpeech: line => link.call('speech:line', line),
    rememberSpeech: (line, id) => void recipes.set(id, () => link.call('speech:line', line)),
    find: async identity => (await link.call('cache:find', identity)) ?? undefined,
    put(wanted, blob) {
      assetUse.onAsk?.(wanted.id);
      recipes.set(wanted.id, () => upload(wanted, blob));
      return upload(wanted, blob);
    },
    remember(wanted, request) {
      recipes.set(wanted.id, async conditions => obtain({...wanted, ...conditions}, await request));
    },
    rememberFromGithub(file, {id}) {
      recipes.set(id, conditions => link.call('github:file', {...file, ...conditions}));
    },
    refresherOf(id) {
      const recipe = recipes.get(id);
      return recipe && (() => recipe({maxAge: 0}));
    },
  };
}
