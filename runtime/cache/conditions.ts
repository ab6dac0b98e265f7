// Whether a stored copy meets a caller's conditions. The server and the browser share these rules.
import {backlotError, type BacklotError} from '../errors.js';
import type {EntryFacts, Wanted} from './types.js';

export function isFresh(entry: EntryFacts, {maxAge = Infinity}: Wanted): boolean {
  return maxAge > 0 && Date.now() - entry.checkedAt < maxAge;
}

/** As in subresource integrity, only the strongest algorithm counts. */
export function algorithmOf(integrity = ''): string {
  return ['sha512', 'sha384'].find(name => integrity.includes(`${name}-`)) ?? 'sha256';
}

export function matchesIntegrity(digests: string[], {integrity}: Wanted): boolean {
  if (!integrity) return true;
  const digest = digests.find(known => known.startsWith(algorithmOf(integrity)));
  return integrity.split(/=*\s+|=+$/).includes(digest?.replace(/=+$/, '') ?? '-');
}

export function checkIntegrity(digests: string[], wanted: Wanted): void {
  if (matchesIntegrity(digests, wanted)) return;
  throw backlotError(
    'ERR_INTEGRITY',
    `${wanted.source} is ${digests.join(' ')}, not ${wanted.integrity}. Check the integrity option.`,
  );
}

export function hasDetails(entry: EntryFacts, {mimeType, metadata = {}}: Wanted): boolean {
  return (
    (mimeType ?? entry.mimeType) === entry.mimeType &&
    Object.keys(metadata).every(
      name => JSON.stringify(metadata[name]) === JSON.stringify(entry.metadata[name]),
    )
  );
}

export function offlineError({source}: Wanted): BacklotError {
  return backlotError('ERR_OFFLINE', `${source} is not cached. Turn offline mode off once.`);
}
