// Finished segments and sound, kept between runs by key, and small records of what was rendered.
import {constants, copyFileSync, linkSync, rmSync, statSync, utimesSync} from 'node:fs';
import {join, resolve} from 'node:path';
import {MEGABYTE} from '../../../runtime/http/failures.js';
import {listFolder} from '../../files/folders.js';
import {renameWithRetries} from '../../files/rename.js';
import {openPacketFile, PacketWriter, readTrailer, type PacketFile} from './packet-file.js';
import {attempt, ScratchFolder} from './scratch-folder.js';

// The layout of a file. What earlier versions kept here has other names, and ages out with the rest.
const FORMAT = 'v1';
const KEPT = /^([\da-f]{32})\.(\w+)$/;

export class SegmentStore {
  readonly #folder: string;
  readonly #scratch: ScratchFolder;
  #bytesSincePruning = 0;

  constructor(
    parent: string,
    private readonly maxBytes: number,
  ) {
    this.#folder = join(parent, FORMAT);
    this.#scratch = new ScratchFolder(this.#folder);
  }

  readonly scratchPath = (): string => this.#scratch.nextPath();

  /** Another name for a file, for a reader that may outlast the first. */
  twinOf(path: string): string {
    const twin = this.scratchPath();
    if (!attempt(() => linkSync(path, twin))) copyFileSync(path, twin, constants.COPYFILE_FICLONE);
    return twin;
  }

  /** Under a name of this run's own, so that it outlasts its removal from the store. */
  async get(key: string): Promise<PacketFile | undefined> {
    const stored = join(this.#folder, `${key}.segment`);
    let path!: string;
    if (!attempt(() => (path = this.twinOf(stored)))) return undefined;
    touch(stored);
    return openPacketFile(path);
  }

  /** Failing to is no failure of the render. */
  keep(key: string, path: string): void {
    attempt(() => this.#moveIn(this.twinOf(path), `${key}.segment`));
  }

  /** Undefined if it is missing or damaged. */
  async readRecord<Value>(key: string): Promise<Value | undefined> {
    const path = join(this.#folder, `${key}.record`);
    touch(path);
    return (await readTrailer(path).catch(() => undefined)) as Value | undefined;
  }

  writeRecord(key: string, value: unknown): void {
    attempt(() => {
      const writer = new PacketWriter(this.scratchPath());
      writer.finish(value);
      this.#moveIn(writer.path, `${key}.record`);
    });
  }

  list(): {key: string; path: string; size: number}[] {
    return this.#files().filter(({kind}) => kind === 'segment');
  }

  readonly close = (): void => {
    this.#scratch.remove();
    attempt(() => this.#prune());
  };

  #moveIn(path: string, name: string): void {
    this.#bytesSincePruning += statSync(path).size;
    renameWithRetries(path, join(this.#folder, name));
    if (this.#bytesSincePruning > this.maxBytes / 16) this.#prune();
  }

  /** The least recently used go first. */
  #prune(): void {
    this.#bytesSincePruning = 0;
    let total = 0;
    for (const {path, size} of this.#files().sort((a, b) => b.usedAt - a.usedAt))
      if ((total += size) > this.maxBytes) rmSync(path, {force: true});
  }

  #files(): {key: string; kind: string; path: string; size: number; usedAt: number}[] {
    return listFolder(this.#folder).flatMap(name => {
      const [[, key, kind] = [], path] = [KEPT.exec(name) ?? undefined, join(this.#folder, name)];
      const stats = key && statSync(path, {throwIfNoEntry: false});
      return stats ? {key, kind: kind!, path, size: stats.size, usedAt: stats.mtimeMs} : [];
    });
  }
}

export function openSegmentStore({
  root,
  options,
}: {
  root: string;
  options: {render: {cachePath: string; maxCacheSize: number}};
}): SegmentStore {
  const {cachePath, maxCacheSize} = options.render;
  return new SegmentStore(resolve(root, cachePath), maxCacheSize * MEGABYTE);
}

function touch(path: string): void {
  attempt(() => utimesSync(path, new Date(), new Date()));
}
