// Segments and sound in the team's store, filed as the local ones are.
import {dirname} from 'node:path';
import * as v from 'valibot';
import {digestFile, stage} from '../../cache/staging.js';
import {renameWithRetries} from '../../files/rename.js';
import {contentName, type TeamStore} from '../../team/team-store.js';
import type {InputName, Inputs, Versions} from '../plan/inputs.js';
import {readResult} from './packet-file.js';
import {
  resultName,
  withNameList,
  type KeptResult,
  type Result,
  type ResultStore,
} from './segment-store.js';

export const digestSchema = v.pipe(v.string(), v.regex(/^sha256-[A-Za-z0-9+/]{43}=$/));
const pointerSchema = v.object({digest: digestSchema});
const listsSchema = v.array(
  v.array(v.pipe(v.string(), v.regex(/^(variable:|locale:|asset:|captured:|url:\/)/))),
);

export class TeamResults {
  constructor(
    readonly store: TeamStore,
    private readonly local: ResultStore,
  ) {}

  /** The digest of the result with this key whose inputs are as they are here. */
  async find(
    key: string,
    inputs: Pick<Inputs, 'versionsOf'>,
  ): Promise<{digest: string; versions: Versions} | undefined> {
    for (const names of await this.#nameListsOf(key)) {
      const versions = await inputs.versionsOf(names);
      const pointer =
        versions && (await this.#read(recordName(resultName(key, versions)), pointerSchema));
      if (pointer) return {...pointer, versions};
    }
    return undefined;
  }

  /** It is kept on this machine too. */
  async get<Value>(
    key: string,
    inputs: Pick<Inputs, 'versionsOf'>,
  ): Promise<Result<Value> | undefined> {
    const found = await this.find(key, inputs);
    const file = found && (await this.download<Value>(found.digest));
    if (!file) return undefined;
    this.local.keep(key, found.versions, file.path);
    return {...file, inputs: Object.keys(found.versions) as InputName[]};
  }

  async download<Value>(digest: string): Promise<{value: Value; path: string} | undefined> {
    const path = this.local.scratchPath();
    const options = {asset: 'a segment', maxFileSize: Infinity};
    const staged = await this.store.download('segments', digest, bytes =>
      stage(dirname(path), bytes, options),
    );
    if (!staged) return undefined;
    renameWithRetries(staged.path, path);
    const value = (await readResult(path)) as Value | undefined;
    if (value === undefined) throw this.store.damaged(contentName('segments', digest));
    return {value, path};
  }

  /** Gives its digest. With no `filing`, only someone who is told the digest finds it. */
  async upload(path: string, filing?: {key: string; versions: Versions}): Promise<string> {
    const digest = await digestFile(path);
    await this.store.upload('segments', digest, path);
    if (!filing) return digest;
    const {key, versions} = filing;
    await this.#file(
      {key, name: resultName(key, versions), nameLists: [Object.keys(versions) as InputName[]]},
      digest,
    );
    return digest;
  }

  /** False if the store has one by that name, or if it is no segment or sound. */
  async push(kept: KeptResult): Promise<boolean> {
    const value = (await readResult(kept.path)) as {packets?: number} | undefined;
    if (!value?.packets) return false;
    const pointer = await this.#read(recordName(kept.name), pointerSchema);
    if (pointer && (await this.store.has('segments', pointer.digest))) return false;
    await this.#file(kept, await this.upload(kept.path));
    return true;
  }

  async #file(
    {key, name, nameLists}: Omit<KeptResult, 'path' | 'size'>,
    digest: string,
  ): Promise<void> {
    await Promise.all([
      this.store.writeRecord(recordName(name), JSON.stringify({digest})),
      this.#addNameLists(key, nameLists),
    ]);
  }

  /** Of two writers at once, one list may be lost. That costs a drawing, and is never wrong. */
  async #addNameLists(key: string, nameLists: InputName[][]): Promise<void> {
    const known = await this.#nameListsOf(key);
    const added = nameLists.filter(names => !known.some(list => list.join() === names.join()));
    if (added.length)
      await this.store.writeRecord(
        recordName(key),
        JSON.stringify(added.reduce(withNameList, known)),
      );
  }

  async #nameListsOf(key: string): Promise<InputName[][]> {
    return ((await this.#read(recordName(key), listsSchema)) ?? []) as InputName[][];
  }

  /** A record that is damaged is as none, and the next drawing replaces it. */
  async #read<Output>(
    name: string,
    schema: v.GenericSchema<unknown, Output>,
  ): Promise<Output | undefined> {
    const text = await this.store.readRecord(name);
    const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), text);
    return parsed.success ? parsed.output : undefined;
  }
}

function recordName(name: string): string {
  return `segments/index/${name.slice(0, 2)}/${name}.json`;
}
