import {checkIntegrity, offlineError} from '../conditions.js';
import {unclaimedId} from '../identity.js';
import type {Backend, Entry, Identity} from '../types.js';
import {createIndexedDbBackend} from './indexeddb.js';

export interface BuildSettings {
  ignoreParams: string[];
  offline: boolean;
}

/** Serves the files that a build ships. Anything else is fetched as with no plugin. */
export function createBuildBackend(files: Entry[], settings: BuildSettings): Backend {
  const browser = createIndexedDbBackend(settings.offline);
  const shipped = new Map(files.map(entry => [entry.id, entry]));

  function claim({id, legacyKey}: Identity): Entry | undefined {
    const unclaimed = shipped.get(unclaimedId(legacyKey));
    if (unclaimed && !shipped.has(id)) {
      shipped.delete(unclaimed.id);
      shipped.set(id, {...unclaimed, id});
    }
    return shipped.get(id);
  }

  return {
    ...browser,
    entries: new Map(shipped),
    ignoreParams: settings.ignoreParams,
    find: async identity => shipped.get(identity.id) ?? browser.find(identity),
    async obtainFromGithub(_file, wanted) {
      const entry =
        shipped.get(wanted.id) ?? (settings.offline ? await browser.find(wanted) : undefined);
      if (!entry && settings.offline) throw offlineError(wanted);
      return entry;
    },
    async obtain(wanted, request) {
      // `maxAge` does not apply: a build plays the bytes that it was made with.
      const entry = claim(wanted);
      if (!entry) return browser.obtain(wanted, request);
      checkIntegrity(entry.digests, wanted);
      const metadata = {...entry.metadata, ...wanted.metadata};
      return {...entry, metadata, mimeType: wanted.mimeType ?? entry.mimeType};
    },
  };
}
