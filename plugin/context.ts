import {EventEmitter} from 'node:events';
import {resolve} from 'node:path';
import {backlotError} from '../runtime/errors.js';
import {Assets} from './cache/assets.js';
import {Store} from './cache/store.js';
import {isInside} from './files/folders.js';
import {Fetcher} from './network/fetcher.js';
import {defaultRoots, readCertificates} from './network/roots.js';
import type {ResolvedOptions} from './options.js';
import {PinFolder} from './pinning/learned-pins.js';
import {Pinning} from './pinning/pinning.js';
import {TeamAssets} from './team/team-assets.js';
import {TeamStore} from './team/team-store.js';
import {Dictionaries} from './translate/dictionaries.js';
import {listMarkers} from './translate/project-sources.js';
import type {Warn} from './warn.js';

const TEAM_TIMEOUT = 30_000;

/** The parts that features share. Each feature declares which it needs. Creating them touches neither disk nor network. */
export interface Context {
  root: string;
  options: ResolvedOptions;
  warn: Warn;
  /** Repeats what `warn` is told. */
  warnings: EventEmitter<{warning: [string]}>;
  fetcher: Fetcher;
  pinFolder: PinFolder;
  store: Store;
  assets: Assets;
  /** Absent without `cache.remote`. */
  shared?: TeamAssets;
  dictionaries: Dictionaries;
}

/** Plugins are made before Vite knows the root, so they ask for the context when they run. */
export type GetContext = () => Context;

export function createContext(root: string, options: ResolvedOptions, log: Warn): Context {
  const warnings = new EventEmitter<{warning: [string]}>().on('warning', log);
  const warn: Warn = message => warnings.emit('warning', message);
  const folder = resolve(root, options.cache.cachePath);
  if (isInside(folder, root)) {
    throw backlotError(
      'ERR_INVALID_OPTION',
      'backlot(): cache.cachePath holds the whole project. Give the cache a folder of its own.',
    );
  }
  if (options.cache.push && !options.cache.remote)
    throw backlotError(
      'ERR_INVALID_OPTION',
      'backlot(): cache.push has nowhere to push to. Set cache.remote.',
    );
  const {ca, pins} = options.proxy;
  const ownRoots = ca && readCertificates(ca, root, 'backlot(): proxy.ca');
  const roots = ownRoots ? (): string[] => [...defaultRoots(), ...ownRoots] : undefined;
  // Outside the cache folder, since clearing the cache must not lower any guard.
  const pinFolder = new PinFolder(resolve(root, '.backlot/pins'));
  const pinning = new Pinning({configured: pins, store: pinFolder, warn});
  const fetcher = new Fetcher({...options.proxy, roots, pinning, warn});
  const store = new Store(folder);
  const {remote, maxFileSize} = options.cache;
  // The environment names its host, and no page can, so a private address needs no `proxy.allow`.
  const createFetcher = (): Fetcher =>
    new Fetcher({...options.proxy, allow: true, timeout: TEAM_TIMEOUT, roots, pinning, warn});
  const team = remote && new TeamStore({root, remote, options: options.cache, createFetcher, warn});
  const shared = team ? new TeamAssets(team, store, {root, maxFileSize}) : undefined;
  const assets = new Assets(store, fetcher, options.cache, warn, shared);
  const dictionaries = new Dictionaries(root, options.translate, {
    ...options,
    listMarkers: () => listMarkers(root, [folder], options.translate),
  });
  return {root, options, warn, warnings, fetcher, pinFolder, store, assets, shared, dictionaries};
}
