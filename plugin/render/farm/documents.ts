// What a plan was made from, kept in the team's store for workers to compare with.
import {createHash} from 'node:crypto';
import {backlotError} from '../../../runtime/errors.js';
import {readLock} from '../../lock/lock-file.js';
import {contentName, type TeamStore} from '../../team/team-store.js';
import {hashOf} from '../hash.js';
import type {JobTools} from '../run/job-tools.js';
import type {Environment} from '../store/environment.js';
import type {InputName, Inputs} from '../plan/inputs.js';
import type {Run} from '../run/run.js';

const MOST_NAMED = 3;

export interface Machine extends Environment {
  lock: string;
  isOffline: boolean;
  ffmpeg?: string;
}

export interface Sources {
  modules: Record<string, string>;
  packages: string;
  baseKey: string;
}

export interface Checkout extends Machine, Sources {
  /** Digests by id, of what the plugin reads for the modules. */
  moduleAssets: Record<string, string>;
}

export interface PlanInputs {
  /** Digests by id. */
  assets: Record<string, string>;
  versions: Record<string, string | null>;
}

export async function describeMachine(
  {server, environment}: Run,
  ffmpeg?: string,
): Promise<Machine> {
  const {root, options} = server.context;
  const lock = hashOf([...(readLock(root)?.entries.values() ?? [])]);
  return {...(await environment), lock, isOffline: options.cache.offline, ffmpeg};
}

export function describeSources({project, baseKey}: JobTools): Sources {
  const own = [...project.modules].flatMap(([name, {hash}]) =>
    hash ? [[name, hash] as const] : [],
  );
  return {modules: Object.fromEntries(own), packages: project.packages, baseKey};
}

export async function versionsOf(inputs: Inputs, names: string[]): Promise<PlanInputs['versions']> {
  const pairs = [];
  for (const name of names as InputName[])
    pairs.push([name, (await inputs.versionsOf([name]))?.[name] ?? null]);
  return Object.fromEntries(pairs) as PlanInputs['versions'];
}

/** Undefined if they are alike. */
export function compareMachines(own: Machine, planned: Machine): string | undefined {
  const differs = (what: string, key: 'version' | 'browser' | 'ffmpeg'): string | false =>
    own[key] !== planned[key] &&
    `its ${what} is ${own[key] ?? 'missing'}, and the plan's is ${planned[key]}`;
  const fonts = namesThatDiffer(own.fonts, planned.fonts);
  return sentenceOf([
    differs('motion-backlot', 'version'),
    differs('browser', 'browser'),
    differs('FFmpeg', 'ffmpeg'),
    own.lock !== planned.lock && "its backlot.lock.json is not the plan's",
    own.isOffline !== planned.isOffline && 'only one of it and the plan is offline',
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
    ]) ?? sentenceOf([own.baseKey !== planned.baseKey && 'its options differ'])
  );
}

export function namesThatDiffer(
  one: Record<string, unknown>,
  other: Record<string, unknown>,
): string[] {
  return [...new Set([...Object.keys(one), ...Object.keys(other)])].filter(
    name => one[name] !== other[name],
  );
}

export function listOf(names: string[]): string {
  const more = names.length - MOST_NAMED;
  const shown = names.slice(0, MOST_NAMED).map(name => name.replace(/^(\0|url:)/, ''));
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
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
