import type {Entry} from '../cache/types.js';

/** A render listens here, to learn what each scene depends on. */
export const assetUse: {
  /** Hears every id that is looked for or stored. `sync` makes the lock file from them. */
  onAsk?: (id: string) => void;
} = {};

/** The ids that were missing when they were looked for. */
export const missedIds = new Set<string>();

/** Warm calls never reach the server, so only the memory layer can tell what a project uses. */
export class WatchedEntries extends Map<string, Entry> {
  override get(id: string): Entry | undefined {
    assetUse.onAsk?.(id);
    if (!this.has(id)) missedIds.add(id);
    return super.get(id);
  }
}
