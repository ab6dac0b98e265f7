import {
  algorithmOf,
  checkIntegrity,
  hasDetails,
  isFresh,
  matchesIntegrity,
  offlineError,
} from '../../runtime/cache/conditions.js';
import {createTurns} from '../../runtime/cache/turns.js';
import type {Wanted} from '../../runtime/cache/types.js';
import {isBacklotError} from '../../runtime/errors.js';
import {checkSize, isHostDown, statusError} from '../../runtime/http/failures.js';
import {describeAge} from '../../runtime/units.js';
import type {Warn} from '../context.js';
import type {Fetcher} from '../network/fetcher.js';
import type {FetchRequest} from '../network/hop.js';
import type {Reply} from '../network/reply.js';
import type {ResolvedOptions} from '../options.js';
import {toDiskError} from './disk-errors.js';
import {Downloads} from './downloads.js';
import {stemsFor} from './file-names.js';
import {detectType, measureMedia} from './inspect.js';
import {isUnclaimed, type StoredEntry} from './meta-file.js';
import {digestFile, discard, type Staged} from './staging.js';
import type {NewEntry, Store} from './store.js';

// Scenes re-run on every seek, so a host that is down is left alone for up to this long.
const LONGEST_REST = 30_000;

/** What came with some bytes. */
export interface Provenance {
  type?: string;
  name?: string;
  etag?: string;
  lastModified?: string;
}

/** What a download must pass before it may replace anything. */
export interface Vetting {
  maxFileSize: number;
  vet(path: string): void;
}

/** Stores new content through `put`, or gives undefined if `old` is still current. */
export type Download = (old?: StoredEntry) => Promise<StoredEntry | undefined>;

/** Wraps each operation on an asset. It may change the conditions, refuse, or only watch. */
export type Supervisor = <T>(wanted: Wanted, task: (wanted: Wanted) => Promise<T>) => Promise<T>;

/** Decides between the stored copy and the network, for every kind of asset. */
export class Assets {
  readonly downloads = new Downloads();
  readonly #takeTurn = createTurns();
  readonly #failedAt = new Map<string, number>();
  #supervisor: Supervisor = (wanted, task) => task(wanted);

  constructor(
    private readonly store: Store,
    private readonly fetcher: Fetcher,
    private readonly options: ResolvedOptions['cache'],
    private readonly warn: Warn,
  ) {}

  /** A later supervisor wraps the earlier ones. */
  supervise(outer: Supervisor): void {
    const inner = this.#supervisor;
    this.#supervisor = (wanted, task) => outer(wanted, wanted => inner(wanted, task));
  }

  isOffline(wanted: Wanted): boolean {
    return this.options.offline || wanted.offline === true;
  }

  /** The stored copy, of any age, if its bytes are sound and meet `integrity`. */
  find(asked: Wanted): Promise<StoredEntry | undefined> {
    return this.#supervisor(asked, async wanted => {
      const entry = await this.#findIntact(wanted);
      return entry && matchesIntegrity(entry.digests, wanted) ? entry : undefined;
    });
  }

  /** An entry from motion-canvas-cache has no hash until it is claimed, and may never be. */
  async withHash(entry: StoredEntry): Promise<StoredEntry> {
    if (entry.digests[0]) return entry;
    const changes = {source: entry.fileName, digests: [await digestFile(this.store.pathOf(entry))]};
    return (await this.store.update(entry, changes)) ?? {...entry, ...changes};
  }

  obtain(wanted: Wanted, request: FetchRequest, vetting?: Vetting): Promise<StoredEntry> {
    const repeatable = (request.method ?? 'GET') === 'GET';
    return this.obtainWith(
      wanted,
      old => this.#download(wanted, request, old, vetting),
      repeatable,
    );
  }

  /** For sources that take more than one plain request. */
  obtainWith(wanted: Wanted, download: Download, repeatable = true): Promise<StoredEntry> {
    return this.#supervisor(wanted, wanted => this.#obtain(wanted, download, repeatable));
  }

  /** Makes staged bytes the entry's content. The staged file is gone afterwards. */
  async put(wanted: Wanted, staged: Staged, provenance: Provenance): Promise<StoredEntry> {
    try {
      return await this.#supervisor(wanted, wanted => this.#commit(wanted, staged, provenance));
    } catch (error) {
      await discard(staged);
      throw toDiskError(error, wanted.source);
    }
  }

  #obtain(wanted: Wanted, download: Download, repeatable: boolean): Promise<StoredEntry> {
    return this.#takeTurn(wanted.id, async justChecked => {
      const offline = this.isOffline(wanted);
      const found = await this.#findIntact(wanted);
      if (found && (offline || !repeatable)) checkIntegrity(found.digests, wanted);
      const old = found && matchesIntegrity(found.digests, wanted) ? found : undefined;
      if (old && (offline || justChecked || isFresh(old, wanted) || this.#isResting(wanted)))
        return old;
      if (offline) throw offlineError(wanted);
      try {
        return await this.downloads.during(
          wanted,
          async () =>
            (await download(old)) ?? (await this.#renew(wanted, old!)) ?? (await download())!,
        );
      } catch (error) {
        if (!old || !(isHostDown(error) || isBacklotError(error, 'ERR_PRICE_LIST'))) throw error;
        this.#failedAt.set(wanted.id, Date.now());
        this.warn(`Using the copy from ${describeAge(old.checkedAt)}. ${error.message}`);
        return old;
      }
    });
  }

  async #commit(wanted: Wanted, staged: Staged, provenance: Provenance): Promise<StoredEntry> {
    const {id, source} = wanted;
    const {type, name = '', etag, lastModified} = provenance;
    const digests = await withDigest([staged.digest], staged.path, wanted);
    checkIntegrity(digests, wanted);
    const mimeType =
      wanted.mimeType ?? (await detectType(staged.path, type, [name, source, wanted.key]));
    const media = await measureMedia(staged.path, mimeType);
    const metadata = {...this.store.find(wanted)?.metadata, ...wanted.metadata};
    const times = {createdAt: new Date().toISOString(), checkedAt: Date.now()};
    const facts = {
      id,
      key: keyOf(wanted),
      source,
      mimeType,
      metadata,
      media,
      digests,
      etag,
      lastModified,
    };
    return await this.store.commit(wanted, staged, {...facts, ...times});
  }

  #isResting({id, maxAge = 0}: Wanted): boolean {
    return Date.now() - (this.#failedAt.get(id) ?? 0) < Math.min(maxAge, LONGEST_REST);
  }

  async #findIntact(wanted: Wanted): Promise<StoredEntry | undefined> {
    const entry = this.store.find(wanted);
    if (!entry || !(await this.store.isIntact(entry))) return undefined;
    const changes = await this.#newsFor(entry, wanted).catch((error: unknown) => {
      throw toDiskError(error, wanted.source);
    });
    if (!changes) return entry;
    // A folder that cannot be written to can still be read.
    const updated = await this.store.update(entry, changes).catch(() => ({...entry, ...changes}));
    return updated ?? this.#findIntact(wanted);
  }

  /** What this call adds to a stored entry: a claim on an old one, a digest, a type or metadata. */
  async #newsFor(entry: StoredEntry, wanted: Wanted): Promise<Partial<NewEntry> | undefined> {
    const path = this.store.pathOf(entry);
    const claiming = isUnclaimed(entry);
    const digests = await withDigest(
      claiming ? [await digestFile(path)] : entry.digests,
      path,
      wanted,
    );
    if (digests === entry.digests && hasDetails(entry, wanted)) return undefined;
    const mimeType =
      wanted.mimeType ?? (claiming ? await detectType(path, entry.mimeType) : entry.mimeType);
    const media =
      claiming || mimeType !== entry.mimeType ? await measureMedia(path, mimeType) : entry.media;
    const metadata = {...entry.metadata, ...wanted.metadata};
    return {
      id: wanted.id,
      source: entry.source || wanted.source,
      digests,
      mimeType,
      media,
      metadata,
    };
  }

  #download(
    wanted: Wanted,
    request: FetchRequest,
    old?: StoredEntry,
    vetting?: Vetting,
  ): ReturnType<Download> {
    const conditions = (request.method ?? 'GET') === 'GET' ? conditionsFor(old) : {};
    const options = {
      ...request,
      headers: {...request.headers, ...conditions},
      timeout: wanted.timeout,
      // With a copy at hand, waiting out a back-off would only stall the scene.
      retries: old ? 0 : undefined,
    };
    return this.fetcher.fetch(options, async reply =>
      reply.status === 304 && old ? undefined : this.#receive(wanted, reply, vetting),
    );
  }

  /** Undefined if the entry went away while its host was being asked. */
  async #renew(wanted: Wanted, old: StoredEntry): Promise<StoredEntry | undefined> {
    const renewed = await this.store.update(old, {checkedAt: Date.now()}).catch(() => undefined);
    return renewed ?? this.find(wanted);
  }

  async #receive(wanted: Wanted, reply: Reply, vetting?: Vetting): Promise<StoredEntry> {
    const {source: asset} = wanted;
    const maxFileSize = Math.min(this.options.maxFileSize, vetting?.maxFileSize ?? Infinity);
    if (reply.status >= 300) throw statusError(asset, reply.status, reply.header('retry-after'));
    const length = Number(reply.header('content-length'));
    checkSize(asset, length, maxFileSize);
    const total = reply.header('content-encoding') ? undefined : length || undefined;
    const onProgress = (size: number): void => this.downloads.progress(wanted, size, total);
    const staged = await this.store.stage(reply.body(), {asset, maxFileSize, onProgress});
    try {
      vetting?.vet(staged.path);
    } catch (error) {
      await discard(staged);
      throw error;
    }
    return this.put(wanted, staged, {
      type: reply.header('content-type'),
      name: reply.url.pathname,
      etag: reply.header('etag'),
      lastModified: reply.header('last-modified'),
    });
  }
}

/** A custom key may be a whole signed URL, so only one that is fit for a file name is stored. */
function keyOf(wanted: Wanted): string {
  return stemsFor(wanted)[0]!;
}

function conditionsFor(old: StoredEntry | undefined): Record<string, string> {
  if (old?.etag) return {'if-none-match': old.etag};
  return old?.lastModified ? {'if-modified-since': old.lastModified} : {};
}

async function withDigest(digests: string[], path: string, wanted: Wanted): Promise<string[]> {
  const algorithm = algorithmOf(wanted.integrity);
  if (digests.some(digest => digest.startsWith(algorithm))) return digests;
  return [...digests, await digestFile(path, algorithm)];
}
