// Help with mistakes, for pages on the dev server. A build carries none of it.
import {isBacklotError} from '../errors.js';
import {redactInput} from '../http/label.js';
import type {Backend, CachedOptions, CacheInput} from '../cache/types.js';

const KNOWN_OPTIONS: Record<keyof CachedOptions | 'descriptors', true> = {
  cacheKey: true,
  cacheKeyOptions: true,
  descriptors: true,
  fallback: true,
  fetchOptions: true,
  ignoreParams: true,
  integrity: true,
  maxAge: true,
  metadata: true,
  mimeType: true,
  offline: true,
  timeout: true,
};

/** The assets for which `cached` gave null, and that no call has asked for since. */
export const uncachedReads = new Set<string>();

export const devWarnings: Pick<Backend, 'onMiss' | 'watch'> = {
  onMiss(input) {
    uncachedReads.add(nameOf(input));
  },
  watch(loading, input, options) {
    if (input) {
      const asset = nameOf(input);
      uncachedReads.delete(asset);
      warnOfUnknown(asset, options);
    }
    return withCallerStack(loading);
  },
};

function warnOfUnknown(asset: string, options?: CachedOptions): void {
  for (const name in options) {
    if (name in KNOWN_OPTIONS) continue;
    const remedy = name in Request.prototype ? 'Put it in fetchOptions' : 'Check its spelling';
    console.warn(`[backlot] ${asset}: the option "${name}" is unknown. ${remedy}.`);
  }
}

/** A failure from the server has the socket's stack, and the editor should show the scene's. */
function withCallerStack<T>(loading: Promise<T>): Promise<T> {
  // eslint-disable-next-line no-restricted-syntax -- never thrown: it only holds the stack
  const caller = new Error();
  return loading.catch((error: unknown) => {
    if (isBacklotError(error))
      error.stack = caller.stack?.replace(/^Error\n/, () => `${String(error)}\n`);
    throw error;
  });
}

function nameOf(input: CacheInput): string {
  return redactInput(input).slice(0, 200);
}
