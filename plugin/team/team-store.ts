// The store that a team shares: content named by its hash, and small records that point to it.
import {createHash, randomInt} from 'node:crypto';
import {stat} from 'node:fs/promises';
import {resolve} from 'node:path';
import type {Readable} from 'node:stream';
import pLimit from 'p-limit';
import {backlotError, isBacklotError, messageOf, type BacklotError} from '../../runtime/errors.js';
import {discard, type Staged} from '../cache/staging.js';
import {chunksOf} from '../files/chunks.js';
import type {Fetcher} from '../network/fetcher.js';
import type {Warn} from '../warn.js';
import type {Bucket} from './bucket.js';

export const TRANSFERS_AT_ONCE = 6;
const LAYOUT = 'v1';
const LAYOUT_VERSION = 1;
// Some hosts take one write a second on a name, so workers that start together spread theirs.
const PROBES = 256;
const LARGEST_RECORD = 64 * 2 ** 20;
// A store that is down would cost each asset a time-out.
const REST = 30_000;

/** Each has its own content, so that a rule can expire segments and leave assets alone. */
export type Area = 'assets' | 'segments';

export interface TeamSettings {
  root: string;
  remote: string;
  /** Read at each use, since the editor can switch it. */
  options: {offline: boolean; push: boolean};
  createFetcher: () => Fetcher;
  warn: Warn;
}

export class TeamStore {
  warn: Warn;
  readonly #uploads = pLimit(TRANSFERS_AT_ONCE);
  readonly #pending = new Set<Promise<unknown>>();
  readonly #damaged = new Set<string>();
  readonly #failures = new Map<'read' | 'write', {at: number; error: BacklotError}>();
  #bucket?: Promise<Bucket>;
  #layoutCheck?: Promise<void>;

  constructor(private readonly settings: TeamSettings) {
    this.warn = settings.warn;
  }

  get name(): string {
    return this.settings.remote;
  }

  /** A folder is no host, and serves offline too. */
  get isInReach(): boolean {
    return !(this.#isS3 && this.settings.options.offline);
  }

  get pushes(): boolean {
    return this.settings.options.push && this.isInReach;
  }

  /** Throws unless it can be read, and if asked, written. */
  async check(mustWrite: boolean): Promise<void> {
    const layout = await this.#use(mustWrite ? 'write' : 'read', bucket =>
      this.#readText(bucket, 'layout.json'),
    );
    if (!mustWrite) return;
    await this.writeRecord(`probes/${randomInt(PROBES)}`, '');
    if (layout !== undefined) return;
    // Workers that start together all find none, and R2 takes one write a second on a key. One is enough.
    await this.writeRecord('layout.json', JSON.stringify({version: LAYOUT_VERSION})).catch(
      async (error: unknown) => {
        if ((await this.readRecord('layout.json')) === undefined) throw error;
      },
    );
  }

  readRecord(name: string): Promise<string | undefined> {
    return this.#use('read', bucket => this.#readText(bucket, name));
  }

  writeRecord(name: string, text: string): Promise<void> {
    return this.#use('write', bucket => bucket.write(`${LAYOUT}/${name}`, [Buffer.from(text)]));
  }

  /** Gives the bytes only if they have this digest. Undefined if the store lacks them. */
  download(
    area: Area,
    digest: string,
    stage: (source: Readable) => Promise<Staged>,
  ): Promise<Staged | undefined> {
    const name = contentName(area, digest);
    return this.#use('read', async bucket => {
      const source = await bucket.read(`${LAYOUT}/${name}`);
      const staged = source && (await stage(source).finally(() => source.destroy()));
      if (!staged || staged.digest === digest) return staged;
      await discard(staged);
      throw this.damaged(name);
    });
  }

  async has(area: Area, digest: string): Promise<boolean> {
    const name = `${LAYOUT}/${contentName(area, digest)}`;
    return (await this.#use('read', bucket => bucket.sizeOf(name))) !== undefined;
  }

  /** False if the store has these bytes already. */
  upload(area: Area, digest: string, path: string): Promise<boolean> {
    const name = contentName(area, digest);
    return this.#use('write', async bucket => {
      const size = this.#damaged.has(name) ? undefined : await bucket.sizeOf(`${LAYOUT}/${name}`);
      if (size === (await stat(path)).size) return false;
      await bucket.write(`${LAYOUT}/${name}`, checked(path, digest));
      this.#damaged.delete(name);
      return true;
    });
  }

  damaged(name: string): BacklotError {
    this.#damaged.add(name);
    return backlotError(
      'ERR_INTEGRITY',
      `${LAYOUT}/${name} in the team's store ${this.name} is damaged, and was not used. Delete it there, and run "motion-backlot cache push" where a sound copy is.`,
    );
  }

  /** For work that can be done without. Its failure is a warning, and is given in place of a result. */
  async orWarn<T>(kind: 'read' | 'write', work: () => Promise<T>): Promise<T | BacklotError> {
    const failure = this.#failures.get(kind);
    if (failure && Date.now() - failure.at < REST) return failure.error;
    try {
      const result = await work();
      this.#failures.delete(kind);
      return result;
    } catch (error) {
      if (!isBacklotError(error, 'ERR_TEAM_STORE', 'ERR_INTEGRITY')) throw error;
      // Others may have met it at the same time.
      if (this.#failures.get(kind) === failure) this.warn(error.message);
      if (error.code === 'ERR_TEAM_STORE') this.#failures.set(kind, {at: Date.now(), error});
      return error;
    }
  }

  /** Writes while other work goes on. `close` waits for it. */
  inBackground(work: () => Promise<unknown>, cleanUp?: () => void): void {
    // The rest is looked at when its turn has come, or each upload would wait out its own time-out.
    const pending = this.#uploads(() => this.orWarn('write', work))
      .catch((error: unknown) => this.warn(messageOf(error)))
      .finally(() => (this.#pending.delete(pending), cleanUp?.()));
    this.#pending.add(pending);
  }

  async settled(): Promise<void> {
    while (this.#pending.size) await Promise.all(this.#pending);
  }

  /** It opens again when it is next used. */
  async close(): Promise<void> {
    await this.settled();
    const bucket = this.#bucket;
    this.#bucket = undefined;
    await bucket?.then(opened => opened.close()).catch(() => undefined);
  }

  get #isS3(): boolean {
    return this.name.startsWith('s3://');
  }

  async #use<T>(kind: 'read' | 'write', work: (bucket: Bucket) => Promise<T>): Promise<T> {
    if (!this.isInReach)
      throw backlotError(
        'ERR_OFFLINE',
        `The team's store ${this.name} needs the network. Turn offline mode off.`,
      );
    try {
      const bucket = await (this.#bucket ??= this.#open());
      await (this.#layoutCheck ??= this.#checkLayout(bucket));
      return await work(bucket);
    } catch (error) {
      if (isBacklotError(error, 'ERR_INTEGRITY', 'ERR_DISK', 'ERR_TOO_LARGE')) throw error;
      const action = kind === 'read' ? 'read' : 'write to';
      throw backlotError(
        'ERR_TEAM_STORE',
        `Cannot ${action} the team's store ${this.name}: ${this.#explain(error)}`,
      );
    }
  }

  async #readText(bucket: Bucket, name: string): Promise<string | undefined> {
    const source = await bucket.read(`${LAYOUT}/${name}`);
    if (!source) return undefined;
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of source as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > LARGEST_RECORD) throw this.damaged(name);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks).toString();
  }

  /** A store that no one has pushed to has no version yet. */
  async #checkLayout(bucket: Bucket): Promise<void> {
    try {
      const text = await this.#readText(bucket, 'layout.json');
      const version = Number(/"version"\s*:\s*(\d+)/.exec(text ?? '')?.[1] ?? LAYOUT_VERSION);
      if (version === LAYOUT_VERSION) return;
      throw backlotError(
        'ERR_TEAM_STORE',
        `its layout has version ${version}, and this motion-backlot knows ${LAYOUT_VERSION}. Update motion-backlot.`,
      );
    } catch (error) {
      this.#layoutCheck = undefined;
      throw error;
    }
  }

  async #open(): Promise<Bucket> {
    const {root, createFetcher} = this.settings;
    return this.#isS3
      ? (await import('./s3-bucket.js')).s3Bucket(this.name, createFetcher())
      : (await import('./folder-bucket.js')).folderBucket(resolve(root, this.name));
  }

  /** Never in the host's own words, which may quote a key. */
  #explain(error: unknown): string {
    if (isBacklotError(error)) return error.message;
    const {code, name, $metadata} = error as NodeJS.ErrnoException & {
      $metadata?: {httpStatusCode?: number};
    };
    const status = $metadata?.httpStatusCode;
    if (!this.#isS3)
      return `${code === 'ENOENT' ? 'it does not exist' : (code ?? name)}. Check that it is mounted, and your rights in it.`;
    if (/\bsso\b/i.test(messageOf(error)) && /Provider/.test(name))
      return 'the SSO login has expired, or was never made. Run "aws sso login".';
    if (/^(ExpiredToken|TokenRefreshRequired)/.test(name))
      return 'the temporary credentials have expired. Get new ones, with a new AWS_SESSION_TOKEN.';
    if (name === 'CredentialsProviderError')
      return 'there are no credentials. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE.';
    const cause = `${code ?? name}${status ? ` (HTTP ${status})` : ''}`;
    return status === 403
      ? `${cause}. Check the credentials, and that they may get, put and list objects.`
      : `${cause}. Check the bucket, AWS_ENDPOINT_URL and AWS_REGION.`;
  }
}

export function hexOf(digest: string): string {
  return Buffer.from(digest.replace(/^sha256-/, ''), 'base64').toString('hex');
}

export function contentName(area: Area, digest: string): string {
  const hex = hexOf(digest);
  return `${area}/content/${hex.slice(0, 2)}/${hex}`;
}

/** A file that changes while it is read must not be stored under its old name. */
async function* checked(path: string, digest: string): AsyncGenerator<Buffer> {
  const hash = createHash('sha256');
  for await (const chunk of chunksOf(path)) {
    hash.update(chunk);
    yield chunk;
  }
  if (`sha256-${hash.digest('base64')}` !== digest)
    throw backlotError(
      'ERR_INTEGRITY',
      `${path} is damaged, and was not uploaded. Run "motion-backlot cache verify".`,
    );
}
