import {backlotError} from '../errors.js';
import type {CachedOptions, Identity, Metadata, Wanted} from './types.js';

/** Joins a caller's options to the asset's identity. The server checks the text ones too. */
export function toWanted(identity: Identity, options: CachedOptions): Wanted {
  const {maxAge, timeout, offline} = options;
  const mimeType = options.mimeType || undefined;
  const integrity = options.integrity || options.fetchOptions?.integrity || undefined;
  const check = (valid: boolean, rule: string): void => {
    if (!valid) throw backlotError('ERR_INVALID_OPTION', `${identity.source}: ${rule}.`);
  };
  check(maxAge === undefined || maxAge >= 0, 'maxAge must be 0 ms or more');
  check(timeout === undefined || timeout > 0, 'timeout must be over 0 ms');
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
