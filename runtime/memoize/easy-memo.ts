import {backlotError} from '../errors.js';
import {fingerprint, isNative} from './fingerprint.js';
import type {AnyFunction} from './memoize.js';
import {onRejection} from './rejection.js';

const MOST_FUNCTIONS = 1000;

interface Result {
  text: string;
  identities: unknown[];
  value: unknown;
}

/** By source and deps, the least recently used first. This module is not reloaded by HMR. */
const functions = new Map<string, Set<Result>>();
let maxResults = 10;

/**
 * Remembers results by the function's source text, `deps` and arguments, so an inline arrow finds
 * them again when a scene re-runs. Whatever it captures must be in `deps`.
 */
export function easyMemo<F extends AnyFunction>(fn: F, deps: readonly unknown[] = []): F {
  const source = String(fn);
  const own = isNative(source) && fn;
  return function (this: unknown, ...args: unknown[]): unknown {
    if (!maxResults) return fn.apply(this, args);
    const identities = [own, this];
    const key = fingerprint([source, deps], identities);
    const text = fingerprint(args, identities);
    const results = functions.get(key) ?? new Set();
    functions.delete(key);
    functions.set(key, results);
    if (functions.size > MOST_FUNCTIONS) functions.delete(functions.keys().next().value!);

    for (const known of results) {
      const isSame = known.text === text && known.identities.length === identities.length;
      if (isSame && known.identities.every((one, index) => one === identities[index]))
        return known.value;
    }
    const result: Result = {text, identities, value: fn.apply(this, args)};
    trim(results.add(result));
    onRejection(result.value, () => results.delete(result));
    return result.value;
  } as F;
}

/** Sets how many results `easyMemo` keeps per function and deps. 0 turns it off. Default: 10. */
export function overrideMaxCacheSize(size: number): void {
  if (!(size >= 0)) throw backlotError('ERR_INVALID_OPTION', 'The cache size must be 0 or more.');
  maxResults = size;
  functions.forEach(trim);
}

/** Forgets every result of `easyMemo`. */
export function clear(): void {
  functions.clear();
}

function trim(results: Set<Result>): void {
  for (const oldest of results) if (results.size > maxResults) results.delete(oldest);
}
