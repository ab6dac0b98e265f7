// Finished work, kept between runs. A key covers the code and settings. Which other inputs count is
// known only afterwards, so each key has lists of their names, and a file for each set of their versions.
import {
  constants,
  copyFileSync,
  linkSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
} from 'node:fs';
import {tmpdir} from 'node:os';
import {join, resolve} from 'node:path';
import {MEGABYTE} from '../../../runtime/http/failures.js';
import {isRunning} from '../../cache/staging.js';
import {listFolder} from '../../files/folders.js';
import {writeJsonFile} from '../../files/json-file.js';
import {renameWithRetries} from '../../files/rename.js';
import {hashOf} from '../hash.js';
import type {InputName, Inputs, Versions} from '../plan/inputs.js';
import {readResult, PacketWriter} from './packet-file.js';

const FORMAT = 'v1';
const MOST_NAME_LISTS = 32;
const SCRATCH = /^run-(\d+)-/;
// A run in another container has no pid here.
const ABANDONED_AFTER = 60 * 60_000;

export interface Result<Value> {
  value: Value;
  inputs: InputName[];
  /** This run's own name for the file, so that it outlasts its removal from the store. */
  path: string;
}

export interface KeptResult {
  key: string;
  name: string;
  /** One of them has the names of its inputs. */
  nameLists: InputName[][];
  path: string;
  size: number;
}

export class ResultStore {
  readonly #folder: string;
  readonly #scratch: string;
  #files = 0;
  #bytesSincePruning = 0;

  constructor(
    parent: string,
    private readonly maxBytes: number,
  ) {
    this.#folder = join(parent, FORMAT);
    const prefix = `run-${process.pid}-`;
    try {
      mkdirSync(this.#folder, {recursive: true});
      this.#scratch = mkdtempSync(join(this.#folder, prefix));
    } catch {
      // A folder that cannot be written can still be read.
      this.#scratch = mkdtempSync(join(tmpdir(), `backlot-${prefix}`));
    }
  }

  scratchPath(): string {
    return join(this.#scratch, String(this.#files++));
  }

  /** Another name for one of this run's files, for a reader that may outlast the first. */
  twinOf(path: string): string {
    const twin = this.scratchPath();
    link(path, twin);
    return twin;
  }

  async get<Value>(
    key: string,
    inputs: Pick<Inputs, 'versionsOf'>,
  ): Promise<Result<Value> | undefined> {
    for (const names of this.#nameListsOf(key)) {
      const versions = await inputs.versionsOf(names);
      if (!versions) continue;
      const [stored, path] = [this.#pathOf(key, versions), this.scratchPath()];
      if (!attempt(() => link(stored, path))) continue;
      const value = (await readResult(path)) as Value | undefined;
      if (value === undefined) continue;
      const now = new Date();
      for (const used of [stored, this.#listPath(key)]) attempt(() => utimesSync(used, now, now));
      return {value, inputs: names, path};
    }
    return undefined;
  }

  /** Keeps a finished file. Failing to is no failure of the render. */
  keep(key: string, versions: Versions, path: string): void {
    attempt(() => {
      const names = Object.keys(versions) as InputName[];
      renameWithRetries(this.twinOf(path), this.#pathOf(key, versions));
      const lists = withNameList(this.#nameListsOf(key), names);
      writeJsonFile(this.#listPath(key), lists, {flush: false});
      if ((this.#bytesSincePruning += statSync(path).size) > this.maxBytes / 16) this.#prune();
    });
  }

  /** For a result with no packets. */
  keepValue(key: string, versions: Versions, value: unknown): void {
    attempt(() => {
      const writer = new PacketWriter(this.scratchPath());
      writer.finish(value);
      this.keep(key, versions, writer.path);
    });
  }

  list(): KeptResult[] {
    return listFolder(this.#folder).flatMap(name => {
      const [key, path] = [
        /^([\da-f]{32})\.[\da-f]{32}$/.exec(name)?.[1],
        join(this.#folder, name),
      ];
      const size = key && statSync(path, {throwIfNoEntry: false})?.size;
      return size ? {key, name, nameLists: this.#nameListsOf(key), path, size} : [];
    });
  }

  readonly close = (): void => {
    attempt(() => rmSync(this.#scratch, {recursive: true, force: true, maxRetries: 3}));
    attempt(() => this.#prune());
  };

  /** The least recently used go first. */
  #prune(): void {
    this.#bytesSincePruning = 0;
    const files = listFolder(this.#folder).flatMap(name => {
      const path = join(this.#folder, name);
      const stats = statSync(path, {throwIfNoEntry: false});
      const pid = SCRATCH.exec(name)?.[1];
      if (stats && pid && !isRunning(Number(pid)) && Date.now() - stats.mtimeMs > ABANDONED_AFTER)
        rmSync(path, {recursive: true, force: true});
      return stats?.isFile() && /^[\da-f]{32}\./.test(name)
        ? {path, size: stats.size, usedAt: stats.mtimeMs}
        : [];
    });
    let total = 0;
    for (const {path, size} of files.sort((a, b) => b.usedAt - a.usedAt))
      if ((total += size) > this.maxBytes) rmSync(path, {force: true});
  }

  #nameListsOf(key: string): InputName[][] {
    try {
      const lists = JSON.parse(readFileSync(this.#listPath(key)).toString()) as InputName[][];
      return lists.filter(names => names.every(name => typeof name === 'string'));
    } catch {
      return [];
    }
  }

  #listPath(key: string): string {
    return join(this.#folder, `${key}.json`);
  }

  #pathOf(key: string, versions: Versions): string {
    return join(this.#folder, resultName(key, versions));
  }
}

export function openResults({
  root,
  options,
}: {
  root: string;
  options: {render: {cachePath: string; maxCacheSize: number}};
}): ResultStore {
  const {cachePath, maxCacheSize} = options.render;
  return new ResultStore(resolve(root, cachePath), maxCacheSize * MEGABYTE);
}

export function resultName(key: string, versions: Versions): string {
  return `${key}.${hashOf(versions)}`;
}

export function withNameList(lists: InputName[][], names: InputName[]): InputName[][] {
  return [names, ...lists.filter(list => list.join() !== names.join())].slice(0, MOST_NAME_LISTS);
}

function link(from: string, to: string): void {
  if (!attempt(() => linkSync(from, to))) copyFileSync(from, to, constants.COPYFILE_FICLONE);
}

/** Whether it worked. */
function attempt(step: () => void): boolean {
  try {
    step();
    return true;
  } catch {
    return false;
  }
}
