import type {FileLocation} from './location.js';

/** `source` names the repository and ref, since one cache may serve several. */
export type CacheEntry<Content = string> = {time: number; source?: string} & (
  {type: 'found'; content: Content; etag: string} | {type: 'notFound'}
);

export interface GithubCache<Content = string> {
  /** Gives what `set` was given, or anything falsy. */
  get(path: string): unknown;
  set(path: string, entry: CacheEntry<Content>): unknown;
  remove(path: string): unknown;
}

export interface GetContentsOptions<Content = string> extends FileLocation {
  token: string;
  userAgent: string;
  cache: GithubCache<Content>;
  /** Ask GitHub even if there is an entry. The entry is replaced only once GitHub has answered. */
  ignoreCache?: boolean;
  /** How long content is served without asking. Default: 0. */
  maxAgeInMilliseconds?: number;
  /** How long a 404 is served without asking. Default: for ever. */
  max404AgeInMilliseconds?: number;
  /** Serve expired content at once, and refresh it in the background. */
  staleWhileRevalidate?: boolean;
  /** Turns the text into what is cached and returned. */
  serialize?: (text: string) => Content | Promise<Content>;
  /** Milliseconds of silence to bear. Default: 60,000. */
  timeout?: number;
}

export type GetContentsResult<Content = string> =
  | {status: 'found'; content: Content; etag: string; cacheHit: boolean}
  | {status: 'notFound'; content: ''; cacheHit: boolean}
  | {status: 'error'; message: string; error: Error}
  | {
      status: 'rateLimitExceeded';
      limit: number;
      remaining: number;
      /** Epoch seconds. */
      timestampTillNextResetInSeconds: number;
      /** Empty when nothing is cached. */
      content: Content | '';
      etag: string;
      cacheHit: boolean;
    };
