import {labelOf} from '../http/label.js';
import {sha256Hex} from './sha256.js';
import type {Identity} from './types.js';

/** The 31-bit key of motion-canvas-cache. It names files; it is too weak to identify them. */
export function generateCacheKey(content: string, opts: string[] = []): string {
  const text = `${content}-${opts.join('-')}`;
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (hash * 31 + text.charCodeAt(i)) | 0;
  return Math.abs(hash).toString(16).padStart(8, '0');
}

export function identifyKey(key: string, source = 'A blob'): Identity {
  return {id: sha256Hex(JSON.stringify(['key', key])), key, legacyKey: key, source};
}

export interface RequestTraits {
  /** The URL as the caller wrote it. */
  written?: string;
  method?: string;
  bodyDigest?: string;
  /** A part of a file is not the file. */
  range?: string | null;
  cacheKeyOptions?: string[];
}

/** Stored ids depend on this recipe, so changing it needs a migration. */
export function identifyRequest(url: URL, address: string, traits: RequestTraits = {}): Identity {
  const {written = url.href, method = 'GET', bodyDigest = '', cacheKeyOptions = []} = traits;
  return {
    id: sha256Hex(
      JSON.stringify([address, method, bodyDigest, traits.range ?? '', cacheKeyOptions]),
    ),
    key: generateCacheKey(address, cacheKeyOptions),
    legacyKey: generateCacheKey(written, cacheKeyOptions),
    source: labelOf(url),
  };
}

/**
 * The part of a URL that identifies an asset: no credentials, fragment or ignored parameters,
 * and no origin if it is the page's, whose port may change.
 */
export function addressOf(url: URL, ignoreParams: string[] = [], pageOrigin?: string): string {
  if (!url.host) return url.href;
  const query = url.search
    .slice(1)
    .split('&')
    .filter(pair => !ignoreParams.some(pattern => isNamed(pair, pattern)))
    .join('&');
  return (url.origin === pageOrigin ? '' : url.origin) + url.pathname + (query && `?${query}`);
}

function isNamed(pair: string, pattern: string): boolean {
  const [name = ''] = new URLSearchParams(pair).keys();
  return pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
}

/** Entries from motion-canvas-cache have this id until the first request claims them. */
export function unclaimedId(legacyKey: string): string {
  return `legacy:${legacyKey}`;
}
