import {EventEmitter} from 'node:events';
import {
  existsSync,
  lstatSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import {join, sep} from 'node:path';
import type {Readable} from 'node:stream';
import {identifyKey, unclaimedId} from '../../runtime/cache/identity.js';
import type {Identity} from '../../runtime/cache/types.js';
import {backlotError} from '../../runtime/errors.js';
import {listFolder} from '../files/folders.js';
import {toDiskError} from './disk-errors.js';
import {
  extensionFor,
  isGeneratedStem,
  isPlainFileName,
  META_SUFFIX,
  stemsFor,
} from './file-names.js';
import {withFolderLock} from './folder-lock.js';
import {parseMeta, serializeMeta, type StoredEntry} from './meta-file.js';
import {
  digestFile,
  stage,
  sweepAbandoned,
  temporaryPath,
  type Staged,
  type StageOptions,
} from './staging.js';

export type NewEntry = Omit<StoredEntry, 'stem' | 'fileName' | 'size'>;

export interface Scan {
  entries: StoredEntry[];
  /** Stems whose meta file cannot be read. */
  broken: string[];
}

/**
 * The cache folder. The disk is the only truth, since other servers and people change it too:
 * what is kept in memory are hints that are checked before use.
 */
export class Store extends EventEmitter<{stored: [StoredEntry]; removed: [StoredEntry[]]}> {
  readonly folder: string;
  /** Entries seen in this process, by id and by file name. They outlive their files. */
  readonly #byId = new Map<string, StoredEntry>();
  readonly #byFileName = new Map<string, StoredEntry>();
  readonly #hashes = new Map<string, {stats?: Stats; digest: Promise<string>; failed?: boolean}>();
  readonly #metas = new Map<string, {stats?: Stats; meta: ReturnType<typeof parseMeta>}>();
  #scanned = false;
  #swept = false;

  constructor(folder: string) {
    super();
    this.folder = folder;
  }

  pathOf({fileName}: Pick<StoredEntry, 'fileName'>): string {
    return this.folder + sep + fileName;
  }

  scan(): Scan {
    const scan: Scan = {entries: [], broken: []};
    for (const name of listFolder(this.folder)) {
      if (!name.endsWith(META_SUFFIX)) continue;
      const stem = name.slice(0, -META_SUFFIX.length);
      const meta = this.#readMeta(stem);
      if (meta === 'broken') scan.broken.push(stem);
      else if (typeof meta === 'object') scan.entries.push(meta);
    }
    this.#scanned = true;
    return scan;
  }

  /** The entries whose file is there, has the right size and has not failed its hash. */
  list(): StoredEntry[] {
    return this.scan().entries.filter(entry => {
      const stats = this.#stat(entry);
      const known = this.#hashes.get(entry.fileName);
      return stats?.size === entry.size && !(known?.failed && isUnchanged(known.stats, stats));
    });
  }

  /** Finds an entry, or one from motion-canvas-cache that it may claim. The bytes are not checked. */
  find(identity: Identity): StoredEntry | undefined {
    if (!this.#scanned) this.scan();
    const known = this.#byId.get(identity.id)?.stem;
    const stems = new Set([...(known ? [known] : []), ...stemsFor(identity), identity.legacyKey]);
    const metas = [...stems]
      .map(stem => this.#readMeta(stem))
      .filter(meta => typeof meta === 'object');
    return (
      metas.find(meta => meta.id === identity.id) ??
      metas.find(meta => meta.id === unclaimedId(identity.legacyKey))
    );
  }

  /** The entry that has this file name, or that had it while this process ran. */
  ownerOf(fileName: string): StoredEntry | undefined {
    const current = this.#readMeta(fileName.replace(/\.[^.]*$/, ''));
    if (typeof current === 'object' && current.fileName === fileName) return current;
    return this.#byFileName.get(fileName);
  }

  /** Checks the bytes against the entry. A file is hashed again only after it changes. */
  async isIntact(entry: StoredEntry): Promise<boolean> {
    const stats = this.#stat(entry);
    if (stats?.size !== entry.size) return false;
    if (!entry.digests[0]) return true;
    let known = this.#hashes.get(entry.fileName);
    if (!known || !isUnchanged(known.stats, stats)) {
      known = {stats, digest: digestFile(this.pathOf(entry)).catch(() => '')};
      this.#hashes.set(entry.fileName, known);
    }
    known.failed = (await known.digest) !== entry.digests[0];
    return !known.failed;
  }

  stage(source: Readable, options: StageOptions): Promise<Staged> {
    if (!this.#swept) sweepAbandoned(this.folder);
    this.#swept = true;
    return stage(this.folder, source, options);
  }

  /** Content goes before meta, so a crash leaves at worst a file that fails its hash. */
  commit(identity: Identity, staged: Staged, facts: NewEntry): Promise<StoredEntry> {
    return this.#change(identity.source, () => {
      const old = this.find(identity);
      const extension = extensionFor(facts.mimeType);
      const stem = old?.stem ?? this.#freeStem(identity, extension);
      const unchanged = old?.digests[0] === staged.digest;
      let fileName = unchanged ? old.fileName : `${stem}.${extension}`;
      if (old && old.fileName !== fileName && existsSync(this.pathOf({fileName}))) {
        fileName = `${stem}.${identity.id.slice(0, 24)}.${extension}`;
      }
      const entry = {...facts, stem, fileName, size: staged.size};
      this.#writeMeta(entry, () => renameSync(staged.path, this.pathOf(entry)));
      if (old && old.fileName !== fileName) rmSync(this.pathOf(old), {force: true});
      const stats = this.#stat(entry);
      this.#hashes.set(fileName, {stats, digest: Promise.resolve(staged.digest)});
      return entry;
    });
  }

  /** Changes an entry's facts. Undefined if it was claimed, replaced or removed meanwhile. */
  async update(old: StoredEntry, changes: Partial<NewEntry>): Promise<StoredEntry | undefined> {
    return this.#change(changes.source ?? old.source, () => {
      const current = this.#readMeta(old.stem);
      if (typeof current !== 'object') return undefined;
      if (current.id !== old.id || current.digests[0] !== old.digests[0]) return undefined;
      const entry = {...current, ...changes};
      this.#writeMeta(entry);
      return entry;
    });
  }

  /** Gives the number of files deleted. */
  remove(entries: StoredEntry[]): number {
    const deleted = this.#delete(
      entries.flatMap(entry => [entry.stem + META_SUFFIX, entry.fileName]),
    );
    this.emit('removed', entries);
    return deleted;
  }

  /** Deletes our files and no others, and gives their number. */
  clear(): number {
    const {entries, broken} = this.scan();
    const ours = new Set(broken.filter(isGeneratedStem));
    const debris = listFolder(this.folder).filter(name => ours.has(name.split('.')[0]!));
    return this.remove(entries) + this.#delete(debris) + sweepAbandoned(this.folder);
  }

  #delete(names: string[]): number {
    const paths = names.map(name => join(this.folder, name)).filter(path => existsSync(path));
    for (const path of paths) rmSync(path, {force: true});
    return paths.length;
  }

  async #change<T extends StoredEntry | undefined>(asset: string, change: () => T): Promise<T> {
    const entry = await withFolderLock(this.folder, change).catch((error: unknown) => {
      throw toDiskError(error, asset);
    });
    if (entry) this.emit('stored', entry);
    return entry;
  }

  /** Asks the disk, which also settles names that differ only by case. */
  #freeStem(identity: Identity, extension: string): string {
    const stems = stemsFor(identity);
    const isCustom = identity.id === identifyKey(identity.key).id;
    const free = stems.slice(identity.sharesKey && !isCustom ? -1 : 0).find(stem => {
      const meta = this.#readMeta(stem);
      if (meta !== 'absent' && meta !== 'broken') return false;
      if (stem === stems.at(-1)) return true;
      // A page may still hold this name's URL for another asset, or the file may be the user's.
      const fileName = `${stem}.${extension}`;
      const formerId = this.#byFileName.get(fileName)?.id;
      if (formerId) return formerId === identity.id || formerId === unclaimedId(identity.legacyKey);
      return meta === 'broken' || !existsSync(this.pathOf({fileName}));
    });
    if (free) return free;
    throw backlotError(
      'ERR_DISK',
      `Cannot store ${identity.source}: ${stems.at(-1)}${META_SUFFIX} is in a format that this version does not know. Update motion-backlot.`,
    );
  }

  /** Every page load reads every entry, so a meta file is parsed again only after it changes. */
  #readMeta(stem: string): ReturnType<typeof parseMeta> | 'absent' {
    if (!isPlainFileName(stem)) return 'absent';
    const path = this.pathOf({fileName: stem + META_SUFFIX});
    let known = this.#metas.get(stem);
    try {
      // The first scan has nothing to compare with, and is the one that start-up waits for.
      const stats = this.#scanned ? statSync(path, {throwIfNoEntry: false}) : undefined;
      if (this.#scanned && !stats) return 'absent';
      if (!known || !stats || !isUnchanged(known.stats, stats)) {
        known = {stats, meta: parseMeta(stem, readFileSync(path, 'utf8'))};
        this.#metas.set(stem, known);
      }
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === 'EACCES' ? 'foreign' : 'absent';
    }
    if (typeof known.meta === 'object') this.#remember(known.meta);
    return known.meta;
  }

  /** `beforeRename` runs once the meta is safely written, so a full disk costs no old entry. */
  #writeMeta(entry: StoredEntry, beforeRename?: () => void): void {
    const temporary = temporaryPath(this.folder);
    try {
      writeFileSync(temporary, serializeMeta(entry));
      beforeRename?.();
      renameSync(temporary, join(this.folder, entry.stem + META_SUFFIX));
    } catch (error) {
      rmSync(temporary, {force: true});
      throw error;
    }
    this.#metas.delete(entry.stem);
    this.#remember(entry);
  }

  #remember(entry: StoredEntry): void {
    this.#byId.set(entry.id, entry);
    this.#byFileName.set(entry.fileName, entry);
  }

  /** A link could lead anywhere, so only a regular file counts. */
  #stat(entry: StoredEntry): Stats | undefined {
    try {
      const stats = lstatSync(this.pathOf(entry));
      return stats.isFile() ? stats : undefined;
    } catch {
      return undefined;
    }
  }
}

function isUnchanged(a: Stats | undefined, b: Stats): boolean {
  return (
    a?.ino === b.ino && a.size === b.size && a.mtimeMs === b.mtimeMs && a.ctimeMs === b.ctimeMs
  );
}
