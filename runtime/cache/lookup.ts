import {backend} from './backlot.slot.js';
import type {Entry} from './types.js';

/** The entry whose URL `cache` gave. */
export function entryAt(url: string): Entry | undefined {
  for (const entry of backend.entries.values())
    if (entry.url === url) return backend.entries.get(entry.id);
  return undefined;
}

export function isCached(id: string): boolean {
  return backend.entries.has(id);
}

export function listEntries(): Entry[] {
  return [...backend.entries.values()];
}

export function refresherOf(id: string): (() => Promise<Entry>) | undefined {
  return backend.refresherOf?.(id);
}
