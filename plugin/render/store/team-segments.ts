// Segments and sound in the team's store. A record under each key names the content.
import {dirname} from 'node:path';
import * as v from 'valibot';
import {digestFile, stage} from '../../cache/staging.js';
import {renameWithRetries} from '../../files/rename.js';
import {contentName, type TeamStore} from '../../team/team-store.js';
import {openPacketFile, type PacketFile} from './packet-file.js';
import type {SegmentStore} from './segment-store.js';

export const digestSchema = v.pipe(v.string(), v.regex(/^sha256-[A-Za-z0-9+/]{43}=$/));
const recordSchema = v.pipe(v.string(), v.parseJson(), v.object({digest: digestSchema}));

export class TeamSegments {
  constructor(
    readonly store: TeamStore,
    private readonly local: SegmentStore,
  ) {}

  /** Gives its digest. A record that is damaged is as none, and the next drawing replaces it. */
  async find(key: string): Promise<string | undefined> {
    const parsed = v.safeParse(recordSchema, await this.store.readRecord(recordName(key)));
    return parsed.success ? parsed.output.digest : undefined;
  }

  /** It is kept on this machine too. */
  async get(key: string): Promise<PacketFile | undefined> {
    const digest = await this.find(key);
    const file = digest ? await this.download(digest) : undefined;
    if (file) this.local.keep(key, file.path);
    return file;
  }

  async download(digest: string): Promise<PacketFile | undefined> {
    const path = this.local.scratchPath();
    const options = {asset: 'a segment', maxFileSize: Infinity};
    const staged = await this.store.download('segments', digest, bytes =>
      stage(dirname(path), bytes, options),
    );
    if (!staged) return undefined;
    renameWithRetries(staged.path, path);
    const file = await openPacketFile(path);
    if (!file) throw this.store.damaged(contentName('segments', digest));
    return file;
  }

  /** Gives its digest. */
  async upload(path: string, key: string): Promise<string> {
    const digest = await digestFile(path);
    await this.store.upload('segments', digest, path);
    await this.store.writeRecord(recordName(key), JSON.stringify({digest}));
    return digest;
  }

  /** False if the store has it, or if it is damaged here. */
  async push({key, path}: {key: string; path: string}): Promise<boolean> {
    const digest = await this.find(key);
    if (digest && (await this.store.has('segments', digest))) return false;
    if (!(await openPacketFile(path))) return false;
    await this.upload(path, key);
    return true;
  }
}

function recordName(key: string): string {
  return `segments/index/${key.slice(0, 2)}/${key}.json`;
}
