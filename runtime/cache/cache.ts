import {backlotError, isBacklotError, messageOf} from '../errors.js';
import {backend} from './backlot.slot.js';
import {hasDetails, isFresh, matchesIntegrity} from './conditions.js';
import {identify, parseCall, readBody, toRequest, type Call} from './request.js';
import {createTurns} from './turns.js';
import type {CachedOptions, CacheInfo, CacheInput, Entry, Wanted} from './types.js';
import {toWanted} from './validate.js';
import {yieldable, type Yieldable} from './yieldable.js';

// Scenes re-run on every seek, so a fallback stands for a while before the host is tried again.
const FALLBACK_HOLD = 30_000;

const takeTurn = createTurns();
/** The id last asked for under each address, for `cached(url)` with no options. */
const latest = new Map<string, string>();
const fallbacks = new Map<string, {url: string; until: number}>();
/** Failures of requests that the host may have charged for. They stand until the page reloads. */
const costlyFailures = new Map<string, Error>();

/**
 * Makes sure that an asset is cached, and gives a URL for it.
 *
 * @example
 * yield cache(url);
 * view.add(<Img src={cached(url)} />);
 */
export function cache(input: CacheInput, options: CachedOptions = {}): Yieldable<string> {
  return yieldable(load(input, options));
}

/** The URL of an asset that is already cached, or null. */
export function cached(input: CacheInput, options: CachedOptions = {}): string | null {
  const id = idOf(input, options);
  return backend.entries.get(id)?.url ?? fallbacks.get(id)?.url ?? null;
}

/** Facts about an asset that is already cached, or null. */
export function cacheInfo(input: CacheInput, options: CachedOptions = {}): CacheInfo | null {
  const entry = backend.entries.get(idOf(input, options));
  if (!entry) return null;
  const {url, mimeType, size, metadata, media} = entry;
  return {url, mimeType, size, metadata: structuredClone(metadata), ...media};
}

function idOf(input: CacheInput, options: CachedOptions): string {
  const call = parseCall(input, options, backend.ignoreParams);
  const namesRequest = options.cacheKey || options.fetchOptions || input instanceof Request;
  const variant = options.cacheKeyOptions?.length ? variantOf(call) : call.address;
  return (!namesRequest && latest.get(variant)) || (identify(call)?.id ?? '');
}

function variantOf({address, options}: Call): string {
  return JSON.stringify([address, options.cacheKeyOptions]);
}

async function load(input: CacheInput, options: CachedOptions): Promise<string> {
  const call = parseCall(input, options, backend.ignoreParams);
  if (options.cacheKey && options.cacheKeyOptions) {
    console.warn('[backlot] cacheKeyOptions is ignored: cacheKey is set.');
  }
  if (call.body && !options.cacheKey) await readBody(call);
  const wanted = toWanted(identify(call)!, options);
  const {id} = wanted;
  latest.set(call.address, id).set(variantOf(call), id);
  backend.remember?.(wanted, () => toRequest(call));

  const {fallback} = options;
  const held = (fallbacks.get(id)?.until ?? 0) > Date.now();
  try {
    const warm = warmEntry(wanted);
    if (warm) return warm.url;
    if (fallback !== undefined && held) return fallback;
    const entry = await orAbort(
      call,
      wanted,
      takeTurn(id, waited => obtain(call, wanted, waited)),
    );
    fallbacks.delete(id);
    return entry.url;
  } catch (error) {
    if (fallback === undefined) throw error;
    console.warn(`[backlot] Using the fallback. ${messageOf(error)}`);
    // A copy that failed this call's conditions must not reach `cached()`.
    backend.entries.delete(id);
    fallbacks.set(id, {url: fallback, until: Date.now() + FALLBACK_HOLD});
    return fallback;
  }
}

function warmEntry(wanted: Wanted): Entry | undefined {
  const entry = backend.entries.get(wanted.id);
  const usable = entry && isFresh(entry, wanted) && matchesIntegrity(entry.digests, wanted);
  return usable && hasDetails(entry, wanted) ? entry : undefined;
}

async function obtain(call: Call, asked: Wanted, justChecked: boolean): Promise<Entry> {
  const wanted = justChecked ? {...asked, maxAge: undefined} : asked;
  const attempt = [wanted.id, wanted.integrity, wanted.timeout].join();
  const warm = warmEntry(wanted);
  if (warm) return warm;
  if (costlyFailures.has(attempt)) throw costlyFailures.get(attempt)!;
  try {
    const entry = await backend.obtain(wanted, await toRequest(call));
    backend.entries.set(wanted.id, entry);
    return entry;
  } catch (error) {
    if (
      call.method !== 'GET' &&
      isBacklotError(
        error,
        'ERR_TIMEOUT',
        'ERR_INCOMPLETE',
        'ERR_TOO_LARGE',
        'ERR_INTEGRITY',
        'ERR_DISK',
      )
    ) {
      error.message += ` Reload to send it again.`;
      costlyFailures.set(attempt, error);
    }
    throw error;
  }
}

/** A signal releases its own caller. The download goes on, since others may be waiting for it. */
function orAbort({input, options}: Call, {source}: Wanted, work: Promise<Entry>): Promise<Entry> {
  const signal = options.fetchOptions?.signal ?? (input as Partial<Request>).signal;
  return new Promise((resolve, reject) => {
    const abort = (): void =>
      reject(backlotError('ERR_ABORTED', `${source} was aborted by its signal. Try again.`));
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}
