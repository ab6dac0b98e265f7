export {getContentsFromGithub, getContentsFromGithub as default} from './get-contents.js';
export type {CacheEntry, GetContentsOptions, GetContentsResult, GithubCache} from './types.js';
