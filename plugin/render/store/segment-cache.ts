// Finds and keeps one video's segments and sound, on this machine and in the team's store.
import {rmSync} from 'node:fs';
import pLimit from 'p-limit';
import {isBacklotError} from '../../../runtime/errors.js';
import {TRANSFERS_AT_ONCE} from '../../team/team-store.js';
import {hashOf} from '../hash.js';
import type {PacketFile} from './packet-file.js';
import type {SegmentStore} from './segment-store.js';
import type {TeamSegments} from './team-segments.js';

export interface Stores {
  local: SegmentStore;
  /** Absent without `cache.remote`. */
  team?: TeamSegments;
  /** By key, those that some video of this run is getting just now. */
  underWay: Map<string, Promise<unknown>>;
}

export class SegmentCache {
  readonly #obtained = new Map<string, Promise<PacketFile | undefined>>();
  readonly #lookups = pLimit(TRANSFERS_AT_ONCE);

  /** `settingsKey` covers all that a file depends on besides what it shows. */
  constructor(
    private readonly stores: Stores,
    private readonly settingsKey: string,
    private readonly isFresh: boolean,
  ) {}

  /** `content` is the fingerprints of a segment's frames, or the hash of a sound. */
  keyOf(content: string[] | string): string {
    return hashOf([this.settingsKey, content]);
  }

  async find(key: string): Promise<PacketFile | undefined> {
    if (this.isFresh) return undefined;
    const {local, team} = this.stores;
    const kept = await this.#lookups(
      async () => (await local.get(key)) ?? team?.store.orWarn('read', () => team.get(key)),
    );
    return kept && !isBacklotError(kept) ? {...kept, isReused: true} : undefined;
  }

  /** Segments that look the same are drawn once, in this video or in another. Undefined if `draw` gives nothing. */
  obtain(
    key: string,
    draw: () => Promise<PacketFile | undefined>,
  ): Promise<PacketFile | undefined> {
    if (this.#obtained.has(key)) return this.#obtained.get(key)!;
    const {underWay} = this.stores;
    const other = this.isFresh ? undefined : underWay.get(key);
    const obtaining = (async () => {
      await other;
      const kept = await this.find(key);
      const file = kept ?? (await draw());
      if (file && !kept) this.keep(key, file);
      return file;
    })();
    const ended: Promise<unknown> = Promise.allSettled([obtaining]).then(
      () => underWay.get(key) === ended && underWay.delete(key),
    );
    underWay.set(key, ended);
    this.#obtained.set(key, obtaining);
    return obtaining;
  }

  keep(key: string, {path, isShared}: PacketFile): void {
    const {local, team} = this.stores;
    local.keep(key, path);
    if (isShared || !team?.store.pushes) return;
    const twin = local.twinOf(path);
    team.store.inBackground(
      () => team.upload(twin, key),
      () => rmSync(twin, {force: true}),
    );
  }
}
