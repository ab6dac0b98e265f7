// What a scene or a sound may read besides code, and what each such thing is now.
import {isCaptured, remoteUrlOf} from '../../../runtime/capture/rules.js';
import {looseName} from '../../../runtime/render/columns.js';
import type {Store} from '../../cache/store.js';
import {identifyCaptured} from '../../capture/captured-asset.js';
import type {PageServer} from '../../capture/remote-loads.js';
import {isProxied} from '../../capture/vite-proxy.js';
import type {Lock} from '../../lock/lock-file.js';
import {textLocaleOf} from '../../translate/locale-tags.js';
import {hashOf} from '../hash.js';
import type {Job} from '../run/jobs.js';
import {describeServedFile, type ServedFile} from './served-file.js';

// The page's own means. What the fonts among them hold is covered by the package's version.
const OURS = /\/@(vite|backlot)\/|@backlot-render\.html$|\/vite\/dist\/client\//;

type Kind = 'variable' | 'locale' | 'asset' | 'captured' | 'url';
export type InputName = `${Kind}:${string}`;
/** The version of each input. */
export type Versions = Record<InputName, string>;

export function inputName(kind: Kind, subject: string): InputName {
  return `${kind}:${subject}`;
}

function subjectOf(name: InputName): string {
  return name.slice(name.indexOf(':') + 1);
}

export function subjectsOf(kind: Kind, names: Iterable<InputName>): string[] {
  return [...names].filter(name => name.startsWith(`${kind}:`)).map(subjectOf);
}

/** Undefined for a URL whose content cannot be known, or need not be. */
export function inputAt(written: string, {origin, options}: PageServer): InputName | undefined {
  const url = new URL(written);
  if (url.protocol === 'blob:') return undefined;
  const remote = remoteUrlOf(url, origin);
  if (remote && isCaptured(remote, options.capture))
    return inputName('captured', identifyCaptured(remote, options.ignoreParams).id);
  // Any other host's reply is either stored by `cache`, or reported as a live load.
  if (remote || url.origin !== origin || OURS.test(url.pathname)) return undefined;
  // `<Img>` adds the time.
  return inputName('url', url.pathname + url.search.replace(/[?&]asset-hash=\d+$/, ''));
}

export class Inputs {
  readonly #files = new Map<string, Promise<ServedFile | undefined>>();

  constructor(
    private readonly job: Job,
    private readonly store: Store,
    private readonly server: PageServer,
    private readonly lock?: Lock,
    /** Hashes even large files. Machines that share a store must agree on them. */
    private readonly isByContent = !!server.options.remote,
  ) {}

  byContent(): Inputs {
    return this.isByContent ? this : new Inputs(this.job, this.store, this.server, this.lock, true);
  }

  nameOf(url: string): InputName | undefined {
    return inputAt(url, this.server);
  }

  async changedAmong(versions: Record<InputName, string | null>): Promise<InputName[]> {
    const changed: InputName[] = [];
    for (const name of Object.keys(versions) as InputName[])
      if (((await this.#versionOf(name)) ?? null) !== versions[name]) changed.push(name);
    return changed;
  }

  /** As a user knows it. */
  describe(name: InputName): string {
    const subject = subjectOf(name);
    if (name.startsWith('variable:'))
      return subject === '*' ? 'the row' : `the variable ${subject}`;
    if (name === 'locale:text') return 'the locale';
    if (name.startsWith('url:')) return subject.split('?')[0]!;
    return this.#entryOf(subject)?.source ?? 'an asset';
  }

  /** Undefined if any is missing, cannot be known, or no longer has the `ETag` that a page has `seen`. */
  async versionsOf(
    names: InputName[],
    seen?: Map<InputName, string>,
  ): Promise<Versions | undefined> {
    const versions: Versions = {};
    for (const name of names) {
      const version = await this.#versionOf(name, seen?.get(name));
      if (version === undefined) return undefined;
      versions[name] = version;
    }
    return versions;
  }

  async #versionOf(name: InputName, seenTag?: string): Promise<string | undefined> {
    const subject = subjectOf(name);
    if (name.startsWith('variable:')) return this.#cellsFor(subject);
    if (name === 'locale:text') return textLocaleOf(this.job.locale) ?? '';
    if (!name.startsWith('url:')) return this.#entryVersion(subject, name.startsWith('captured:'));
    if (!this.#files.has(subject)) this.#files.set(subject, this.#describeFile(subject));
    const file = await this.#files.get(subject);
    return seenTag === undefined || seenTag === file?.etag ? file?.version : undefined;
  }

  /** The project's own values are part of its code. */
  #cellsFor(variable: string): string {
    const cells = Object.entries(this.job.variables ?? {}).filter(
      ([column]) => variable === '*' || looseName(column) === looseName(variable),
    );
    return hashOf(cells.length ? [cells, this.job.areVariablesText] : []);
  }

  #entryOf(id: string): ReturnType<Store['find']> {
    return this.store.find({id, key: '', legacyKey: '', source: ''});
  }

  async #entryVersion(id: string, isCaptured: boolean): Promise<string | undefined> {
    const entry = this.#entryOf(id);
    if (!entry?.digests[0] || !(await this.store.isIntact(entry))) return undefined;
    // A page's fonts count for all of its scenes, so this locale may not use one. Drawing tells.
    const {lock, job} = this;
    if (
      isCaptured &&
      lock?.locales.includes(job.locale) &&
      !lock.entries.get(id)?.locales.includes(job.locale)
    )
      return undefined;
    const {digests, fileName, mimeType, metadata, location} = entry;
    return hashOf([digests[0], fileName, mimeType, metadata, location]);
  }

  /** The dev server is asked, since plugins may serve any path. */
  async #describeFile(path: string): Promise<ServedFile | undefined> {
    const {origin, viteProxyKeys} = this.server;
    const url = new URL(origin + path);
    return isProxied(url, viteProxyKeys) ? undefined : describeServedFile(url, this.isByContent);
  }
}
