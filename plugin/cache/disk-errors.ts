import {backlotError} from '../../runtime/errors.js';

const REMEDIES: Record<string, string> = {
  ENOSPC: 'the disk is full. Free some space, or move cache.cachePath',
  EDQUOT: 'the disk quota is used up. Free some space, or move cache.cachePath',
  ENOENT: 'the cache folder was deleted meanwhile. Try again',
};

/** Passes on anything that is not a file system's error. */
export function toDiskError(error: unknown, asset: string): unknown {
  const {code, syscall} = error as NodeJS.ErrnoException;
  if (!code || !syscall) return error;
  const cause =
    REMEDIES[code] ?? `the disk answered ${code}. Check that cache.cachePath is a writable folder`;
  return backlotError('ERR_DISK', `Cannot store ${asset}: ${cause}.`);
}
