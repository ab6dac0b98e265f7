import {backlotError} from '../errors.js';
import {cache} from './cache.js';
import type {CachedOptions, CacheInput} from './types.js';
import {yieldable, type Yieldable} from './yieldable.js';

export type CacheAllItem = CacheInput | (CachedOptions & {url: CacheInput});

/** Any other option applies to every item that does not set it. */
export interface CacheAllOptions extends Omit<CachedOptions, 'cacheKey'> {
  /** How many assets load at once. Default: 16. */
  concurrency?: number;
  onProgress?: (progress: {done: number; total: number}) => void;
}

/**
 * Caches a list side by side, and gives its URLs in order.
 * If an item fails, the others still finish before the first failure is thrown.
 */
export function cacheAll(
  list: Iterable<CacheAllItem>,
  options: CacheAllOptions = {},
): Yieldable<string[]> {
  return yieldable(loadAll([...list], options));
}

async function loadAll(items: CacheAllItem[], options: CacheAllOptions): Promise<string[]> {
  const {concurrency = 16, onProgress, ...shared} = options;
  if (!(concurrency >= 1)) {
    throw backlotError('ERR_INVALID_OPTION', 'cacheAll: concurrency must be 1 or more.');
  }
  const urls: string[] = [];
  const failures: unknown[] = [];
  const queue = items.entries();
  let done = 0;

  const work = async (): Promise<void> => {
    for (const [index, item] of queue) {
      const bare = typeof item === 'string' || item instanceof URL || item instanceof Request;
      const {url, ...own} = bare ? {url: item} : item;
      try {
        urls[index] = await cache(url, {...shared, ...own});
      } catch (error) {
        failures.push(error);
      }
      onProgress?.({done: ++done, total: items.length});
    }
  };
  await Promise.all(Array.from({length: Math.min(concurrency, items.length)}, work));
  if (failures.length) throw failures[0];
  return urls;
}
