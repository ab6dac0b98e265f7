import type {StoredEntry} from '../cache/meta-file.js';
import type {Lock, LockEntry} from './lock-file.js';

/** Replaces what the lock says of the played locales, and keeps what it says of `keptLocales`. */
export function updatedLock(
  old: Lock | undefined,
  used: [locale: string, entries: StoredEntry[]][],
  keptLocales: string[],
): Lock {
  const played = new Set(used.map(([locale]) => locale));
  const isKept = (locale: string): boolean => keptLocales.includes(locale) && !played.has(locale);
  const entries = new Map<string, LockEntry>();
  for (const entry of old?.entries.values() ?? []) {
    if (entry.locales.some(isKept))
      entries.set(entry.id, {...entry, locales: entry.locales.filter(isKept)});
  }
  for (const [locale, stored] of used) {
    for (const {id, source, digests, size, mimeType: type} of stored) {
      const locales = [...new Set([...(entries.get(id)?.locales ?? []), locale])];
      entries.set(id, {id, source, integrity: digests[0]!, size, type, locales});
    }
  }
  return {locales: [...played, ...(old?.locales.filter(isKept) ?? [])], entries};
}
