import {backlotError} from '../errors.js';
import {INTEGRITY, MIME_TYPE} from './conditions.js';
import type {CachedOptions, Identity, Metadata, Wanted} from './types.js';

/** Checks a caller's options and joins them to the asset's identity. */
export function toWanted(identity: Identity, options: CachedOptions): Wanted {
  const {maxAge, timeout, offline} = options;
  const mimeType = options.mimeType || undefined;
  const integrity = options.integrity || options.fetchOptions?.integrity || undefined;
  const check = (valid: boolean, rule: string): void => {
    if (!valid) throw backlotError('ERR_INVALID_OPTION', `${identity.source}: ${rule}.`);
  };
  check(maxAge === undefined || maxAge >= 0, 'maxAge must be 0 or more milliseconds');
  check(timeout === undefined || timeout > 0, 'timeout must be over 0 milliseconds');
  check(!mimeType || MIME_TYPE.test(mimeType), 'mimeType must look like "audio/mpeg"');
  check(!integrity || INTEGRITY.test(integrity), 'integrity must look like "sha256-<base64>"');
  let metadata: Metadata | undefined;
  try {
    metadata = options.metadata && (JSON.parse(JSON.stringify(options.metadata)) as Metadata);
  } catch {
    check(false, 'metadata must be JSON');
  }
  // JSON has no Infinity, and timers overflow past 31 bits.
  return {
    ...identity,
    metadata,
    mimeType,
    integrity,
    offline,
    maxAge: maxAge === Infinity ? undefined : maxAge,
    timeout: timeout && Math.min(timeout, 2 ** 31 - 1),
  };
}
