// What a kept result may depend on besides code, and what each such thing is now.
import {looseName} from '../../../runtime/render/columns.js';
import type {Store} from '../../cache/store.js';
import type {PageServer} from '../../capture/remote-loads.js';
import {isProxied} from '../../capture/vite-proxy.js';
import type {Lock} from '../../lock/lock-file.js';
import {textLocaleOf} from '../../translate/locale-tags.js';
import {hashOf} from '../hash.js';
import type {Job} from '../run/jobs.js';
import {describeServedFile, type ServedFile} from './served-file.js';

type Kind = 'variable' | 'locale' | 'asset' | 'captured' | 'url';
export type InputName = `${Kind}:${string}`;
/** The version of each input. */
export type Versions = Record<InputName, string>;

export function inputName(kind: Kind, subject: string): InputName {
  return `${kind}:${subject}`;
}

export function subjectsOf(kind: Kind, names: Iterable<InputName>): string[] {
  return [...names]
    .filter(name => name.startsWith(`${kind}:`))
    .map(name => name.slice(kind.length + 1));
}

export class Inputs {
  readonly #files = new Map<string, Promise<ServedFile | undefined>>();

  constructor(
    private readonly job: Job,
    private readonly store: Store,
    private readonly server: PageServer,
    private readonly lock?: Lock,
  ) {}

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
    const subject = name.slice(name.indexOf(':') + 1);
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

  async #entryVersion(id: string, isCaptured: boolean): Promise<string | undefined> {
    const entry = this.store.find({id, key: '', legacyKey: '', source: ''});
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
    const {origin, viteProxyKeys, options} = this.server;
    const url = new URL(origin + path);
    return isProxied(url, viteProxyKeys) ? undefined : describeServedFile(url, !!options.remote);
  }
}
