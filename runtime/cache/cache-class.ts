// The class-shaped API of motion-canvas-cache, over the same entries as `cache()`.
import {backlotError} from '../errors.js';
import {backend} from './backlot.slot.js';
import {cache} from './cache.js';
import {blobToDataUrl} from './data-url.js';
import {generateCacheKey, identifyKey, unclaimedId} from './identity.js';
import type {CachedOptions, CacheInput, Entry, Metadata} from './types.js';
import {toWanted} from './validate.js';
import {yieldable, type Yieldable} from './yieldable.js';

export interface CacheResult {
  url: string;
  metadata: Metadata;
}

export interface BlobOptions extends Pick<CachedOptions, 'mimeType' | 'metadata'> {
  cacheKey: string;
}

let instance: Cache | undefined;
/** Writes to one key queue up, so that the last call wins and not the slowest. */
const lastWrites = new Map<string, Promise<unknown>>();

export class Cache {
  static getInstance(): Cache {
    return (instance ??= new Cache());
  }

  get(cacheKey: string): CacheResult | null {
    return toResult(backend.entries.get(identifyKey(cacheKey).id) ?? byGeneratedKey(cacheKey));
  }

  has(cacheKey: string): boolean {
    return this.get(cacheKey) !== null;
  }

  /** Remembers a URL in memory only. */
  cacheResult(cacheKey: string, url: string, metadata: Metadata = {}): void {
    const identity = identifyKey(cacheKey);
    const unknown = {mimeType: '', size: 0, media: {}, digests: []};
    backend.entries.set(identity.id, {
      ...identity,
      ...unknown,
      url,
      metadata,
      checkedAt: Date.now(),
    });
  }

  cacheUrl(input: CacheInput, options?: CachedOptions): Yieldable<string> {
    return cache(input, options);
  }

  /** Stores a blob, replacing what its key held. */
  cacheBlob(blob: Blob, options: BlobOptions): Yieldable<string>;
  cacheBlob(
    cacheKey: string,
    blob: Blob,
    metadata?: Metadata,
    mimeType?: string,
  ): Yieldable<string>;
  cacheBlob(
    first: string | Blob,
    second: Blob | BlobOptions,
    metadata?: Metadata,
    mimeType?: string,
  ): Yieldable<string> {
    return yieldable(
      typeof first === 'string'
        ? storeBlob(second as Blob, {cacheKey: first, metadata, mimeType})
        : storeBlob(first, second as BlobOptions),
    );
  }

  cacheArrayBuffer(buffer: ArrayBuffer, options: BlobOptions): Yieldable<string> {
    return this.cacheBlob(new Blob([buffer]), options);
  }

  /** Like `get`, but also looks in storage. */
  checkServerCache(cacheKey: string): Yieldable<CacheResult | null> {
    return yieldable(
      backend.find(identifyKey(cacheKey)).then(entry => {
        if (entry) backend.entries.set(entry.id, entry);
        return toResult(entry ?? byGeneratedKey(cacheKey));
      }),
    );
  }

  /** A string is read as a data URL, or else as base64. */
  uploadToServer(
    cacheKey: string,
    data: Blob | BufferSource | string,
    mimeType?: string,
    metadata?: Metadata,
  ): Yieldable<string> {
    return yieldable(
      toBlob(cacheKey, data).then(blob => storeBlob(blob, {cacheKey, mimeType, metadata})),
    );
  }
}

export class CacheUtils {
  static generateCacheKey(this: void, content: string, opts?: string[]): string {
    return generateCacheKey(content, opts);
  }

  static blobToDataUrl(this: void, blob: Blob): Promise<string> {
    return blobToDataUrl(blob);
  }

  static streamToArrayBuffer(this: void, stream: ReadableStream): Promise<ArrayBuffer> {
    return new Response(stream).arrayBuffer();
  }
}

/** Generated keys can collide, and a key that fits two entries names neither. */
function byGeneratedKey(key: string): Entry | undefined {
  const matches = [...backend.entries.values()].filter(entry => entry.key === key);
  const claimed = matches.filter(entry => entry.id !== unclaimedId(key));
  const match = claimed.length > 1 ? undefined : (claimed[0] ?? matches[0]);
  // Through `get`, which is how `sync` learns that it is used.
  return match && backend.entries.get(match.id);
}

function toResult(entry: Entry | undefined): CacheResult | null {
  return entry ? {url: entry.url, metadata: entry.metadata} : null;
}

async function toBlob(cacheKey: string, data: Blob | BufferSource | string): Promise<Blob> {
  if (typeof data !== 'string') return data instanceof Blob ? data : new Blob([data]);
  try {
    const url = data.startsWith('data:') ? data : `data:application/octet-stream;base64,${data}`;
    return await (await fetch(url)).blob();
  } catch {
    throw backlotError(
      'ERR_INVALID_INPUT',
      `The data for "${cacheKey}" is not base64. Pass a Blob, bytes or a data URL.`,
    );
  }
}

async function storeBlob(blob: Blob, options: BlobOptions | undefined): Promise<string> {
  if (!(blob instanceof Blob) || !options?.cacheKey) {
    throw backlotError('ERR_INVALID_INPUT', 'cacheBlob needs a Blob and a cacheKey.');
  }
  const wanted = toWanted(identifyKey(options.cacheKey), options);
  const put = (): Promise<Entry> => backend.put(wanted, blob);
  const write = lastWrites.get(wanted.id)?.then(put, put) ?? put();
  lastWrites.set(wanted.id, write);
  const entry = await write;
  backend.entries.set(entry.id, entry);
  return entry.url;
}
