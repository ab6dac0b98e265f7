import {sha256Hex} from '../cache/sha256.js';
import type {CachedOptions, Wanted} from '../cache/types.js';
import {toWanted} from '../cache/validate.js';
import {contentsUrl, isCommit, nameOf, type FileLocation} from './location.js';

const DEFAULT_MAX_AGE = 3_600_000;

/** `maxAge` defaults to an hour, and does not apply to a commit SHA. */
export type GithubFileOptions = FileLocation &
  Pick<CachedOptions, 'maxAge' | 'offline' | 'timeout'>;

/** A file on GitHub as a cache entry. The plugin's `baseUrl` is no part of its identity. */
export function wantedFromGithub(file: GithubFileOptions): Wanted {
  const {maxAge = DEFAULT_MAX_AGE, offline, timeout} = file;
  const id = sha256Hex(JSON.stringify(['github', contentsUrl(file)]));
  const key = `github-${id.slice(0, 8)}`;
  const identity = {id, key, legacyKey: '', source: `github:${nameOf(file)}`};
  return toWanted(identity, {
    maxAge: isCommit(file.ref) ? undefined : maxAge,
    offline,
    timeout,
    mimeType: 'text/plain',
  });
}
