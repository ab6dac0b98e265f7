// What a plan was made from, kept in the team's store for workers to compare with.
import {createHash} from 'node:crypto';
import {backlotError} from '../../../runtime/errors.js';
import type {TimelinePlan} from '../../../runtime/render/timing/timeline-plan.js';
import {readLock} from '../../lock/lock-file.js';
import {contentName, type TeamStore} from '../../team/team-store.js';
import {listOf} from '../explain/explain.js';
import {hashOf, namesThatDiffer} from '../hash.js';
import type {Bundle} from '../project/bundle.js';
import type {Environment} from '../store/environment.js';
import {subjectsOf, type InputName, type Inputs} from '../store/inputs.js';
import type {Run} from '../run/run.js';

export interface Machine extends Environment {
  lock: string;
  isOffline: boolean;
  ffmpeg?: string;
}

export interface Sources {
  modules: Record<string, string>;
  packages: string;
  options: string;
}

export interface Checkout extends Machine, Sources {
  /** Digests by id, of what the plugin reads for the modules. */
  moduleAssets: Record<string, string>;
}

export interface PlanInputs {
  /** Digests by id. */
  assets: Record<string, string>;
  versions: Record<InputName, string | null>;
  timeline?: TimelinePlan;
}

export async function describeMachine(
  {server, environment}: Run,
  ffmpeg?: string,
): Promise<Machine> {
  const {root, options} = server.context;
  const lock = hashOf([...(readLock(root)?.entries.values() ?? [])]);
  return {...(await environment), lock, isOffline: options.cache.offline, ffmpeg};
}

/** What we generate from assets is left out, since it may hold a file's date. The fingerprints cover it. */
export function describeSources({server}: Run, {modules, packages}: Bundle): Sources {
  const own = [...modules].flatMap(([name, {hash}]) =>
    hash && !name.startsWith('\0') ? [[name, hash] as const] : [],
  );
  const {capture, ignoreParams} = server.context.options.cache;
  return {modules: Object.fromEntries(own), packages, options: hashOf([capture, ignoreParams])};
}

export async function versionsOf(
  inputs: Inputs,
  names: InputName[],
): Promise<PlanInputs['versions']> {
  const pairs = [];
  for (const name of names) pairs.push([name, (await inputs.versionsOf([name]))?.[name] ?? null]);
  return Object.fromEntries(pairs) as PlanInputs['versions'];
}

/** Undefined if they are alike. */
export function compareMachines(own: Machine, planned: Machine): string | undefined {
  const differs = (what: string, key: 'version' | 'browser' | 'ffmpeg'): string | false =>
    own[key] !== planned[key] &&
    `its ${what} is ${own[key] ?? 'missing'}, and the plan's is ${planned[key]}`;
  return sentenceOf([
    differs('motion-backlot', 'version'),
    differs('browser', 'browser'),
    differs('FFmpeg', 'ffmpeg'),
    own.lock !== planned.lock && "its backlot.lock.json is not the plan's",
    own.isOffline !== planned.isOffline && 'only one of it and the plan is offline',
  ]);
}

/** These matter only where they show, so they are asked about when a segment is not as planned. */
export function compareLooks(
  own: Pick<Machine, 'fonts'> & {files: InputName[]},
  planned: Machine,
): string | undefined {
  const fonts = namesThatDiffer(own.fonts, planned.fonts);
  return sentenceOf([
    own.files.length > 0 && `its files differ (${listOf(subjectsOf('url', own.files))})`,
    fonts.length > 0 && `its system fonts differ (${listOf(fonts)})`,
  ]);
}

export function compareSources(own: Sources, planned: Sources): string | undefined {
  const modules = namesThatDiffer(own.modules, planned.modules);
  return (
    sentenceOf([
      modules.length > 0 && `its sources or their translations differ (${listOf(modules)})`,
      own.packages !== planned.packages &&
        "its packages, or the config's defines and environment, differ",
    ]) ?? sentenceOf([own.options !== planned.options && 'its options differ'])
  );
}

function sentenceOf(clauses: (string | false)[]): string | undefined {
  const found = clauses.filter(Boolean);
  return found.length ? `${found.join('; ')}. Give it the same checkout and image.` : undefined;
}

export class Documents {
  readonly #written = new Map<string, Promise<void>>();

  constructor(private readonly team: TeamStore) {}

  async write(document: Checkout | PlanInputs): Promise<string> {
    const text = JSON.stringify(document);
    const digest = digestOf(text);
    if (!this.#written.has(digest)) {
      const writing = this.team.writeRecord(contentName('segments', digest), text);
      this.#written.set(digest, writing);
      writing.catch(() => this.#written.delete(digest));
    }
    await this.#written.get(digest);
    return digest;
  }

  /** Undefined if this store lacks it. */
  async read<Document>(digest: string): Promise<Document | undefined> {
    const name = contentName('segments', digest);
    const text = await this.team.readRecord(name);
    if (text !== undefined && digestOf(text) !== digest) throw this.team.damaged(name);
    return text === undefined ? undefined : (JSON.parse(text) as Document);
  }
}

export function requireTeam({server}: Run): NonNullable<Run['server']['context']['shared']> {
  const {shared} = server.context;
  if (shared) return shared;
  throw backlotError(
    'ERR_INVALID_OPTION',
    "--queue needs a team's store, which carries assets and segments. Set cache.remote to a folder or s3://bucket/prefix.",
  );
}

function digestOf(text: string): string {
  return `sha256-${createHash('sha256').update(text).digest('base64')}`;
}
