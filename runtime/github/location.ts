import {backlotError} from '../errors.js';

export const GITHUB_API = 'https://api.github.com';

export interface FileLocation {
  owner: string;
  repo: string;
  /** From the root of the repository. */
  path: string;
  /** A branch, tag or commit SHA. Default: the default branch. */
  ref?: string;
  /** The API's address, for GitHub Enterprise. Default: `https://api.github.com`. */
  baseUrl?: string;
}

export function nameOf({owner, repo, path, ref}: FileLocation): string {
  return `${owner}/${repo}/${String(path).replace(/^\//, '')}${ref ? `@${ref}` : ''}`;
}

export function isCommit(ref = ''): boolean {
  return /^([\da-f]{40}|[\da-f]{64})$/i.test(ref);
}

/** Throws if any part could lead out of the repository. */
export function contentsUrl(file: FileLocation): string {
  const {owner, repo, path, ref, baseUrl = GITHUB_API} = file;
  const steps = [
    owner,
    repo,
    'contents',
    ...(typeof path === 'string' ? path.replace(/^\.?\/|\/$/g, '').split('/') : ['']),
  ];
  if (steps.some(step => typeof step !== 'string' || /^\.{0,2}$|\//.test(step))) {
    throw backlotError(
      'ERR_INVALID_INPUT',
      `${nameOf(file)} is not a file on GitHub. Give an owner, a repo and a path with no "..".`,
    );
  }
  const query = ref ? `?ref=${encodeURIComponent(ref)}` : '';
  return `${baseUrl.replace(/\/+$/, '')}/repos/${steps.map(encodeURIComponent).join('/')}${query}`;
}
