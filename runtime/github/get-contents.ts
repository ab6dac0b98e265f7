import {backlotError, isBacklotError, messageOf} from '../errors.js';
import {askGithub, type Answer, type Question} from './contents-api.js';
import {contentsUrl, nameOf} from './location.js';
import type {CacheEntry, GetContentsOptions, GetContentsResult} from './types.js';

type Found<Content> = Extract<CacheEntry<Content>, {type: 'found'}>;

const REQUIRED = ['token', 'owner', 'repo', 'path', 'userAgent', 'cache'] as const;
const inFlight = new Map<string, Promise<Answer>>();

/** Reads a file from GitHub through a cache of your own. It rejects only for a missing argument. */
export async function getContentsFromGithub<Content = string>(
  options: GetContentsOptions<Content>,
): Promise<GetContentsResult<Content>> {
  const missing = [
    ...REQUIRED.filter(name => !options?.[name]),
    ...(['get', 'set', 'remove'] as const)
      .filter(name => options?.cache && typeof options.cache[name] !== 'function')
      .map(name => `cache.${name}`),
  ];
  if (missing.length)
    throw backlotError('ERR_INVALID_OPTION', `getContentsFromGithub needs ${missing.join(', ')}.`);
  try {
    return await lookUp(options);
  } catch (cause) {
    const error =
      cause instanceof Error ? cause : backlotError('ERR_INVALID_INPUT', messageOf(cause));
    const message = isBacklotError(cause)
      ? cause.message
      : `The cache or serialize failed for ${nameOf(options)}: ${messageOf(cause)}`;
    return {status: 'error', message, error};
  }
}

async function lookUp<Content>(
  options: GetContentsOptions<Content>,
): Promise<GetContentsResult<Content>> {
  const {maxAgeInMilliseconds: maxAge = 0, max404AgeInMilliseconds: max404Age = Infinity} = options;
  const source = contentsUrl(options);
  const stored = (options.ignoreCache ? undefined : await options.cache.get(options.path)) as
    CacheEntry<Content> | undefined;
  // Entries from github-contents-cache name no source, and were all of the default branch.
  const entry =
    stored && (stored.source ? stored.source === source : !options.ref) ? stored : undefined;
  const age = Math.max(0, Date.now() - (entry?.time ?? 0));

  if (entry?.type === 'notFound' && age < max404Age)
    return {status: 'notFound', content: '', cacheHit: true};
  if (entry?.type !== 'found') return refresh(options, source);
  if (age < maxAge) return hit(entry);
  if (!options.staleWhileRevalidate) return refresh(options, source, entry);
  refresh(options, source, entry).catch((error: unknown) =>
    warn(`${nameOf(options)} was not refreshed`, error),
  );
  return hit(entry);
}

async function refresh<Content>(
  options: GetContentsOptions<Content>,
  source: string,
  old?: Found<Content>,
): Promise<GetContentsResult<Content>> {
  const {cache, path, serialize} = options;

  async function save(entry: CacheEntry<Content>): Promise<void> {
    if (options.ignoreCache) await cache.remove(path);
    try {
      await cache.set(path, {...entry, source});
    } catch (error) {
      warn(`${nameOf(options)} was not cached`, error);
    }
  }

  function orOld(error: unknown): GetContentsResult<Content> {
    if (!old || isBacklotError(error, 'ERR_NOT_A_FILE', 'ERR_TOO_LARGE')) throw error;
    warn(`Using the cached ${nameOf(options)}`, error);
    return hit(old);
  }

  let answer;
  try {
    answer = await askOnce({...options, etag: old?.etag}, source);
  } catch (error) {
    return orOld(error);
  }
  switch (answer.type) {
    case 'unchanged':
      if (options.maxAgeInMilliseconds || !old!.source) await save({...old!, time: Date.now()});
      return hit(old!);
    case 'notFound':
      await save({type: 'notFound', time: Date.now()});
      return {status: 'notFound', content: '', cacheHit: false};
    case 'limited': {
      const {limit, remaining, resetAt: timestampTillNextResetInSeconds} = answer;
      const cached = old ? hit(old) : {content: '' as const, etag: '', cacheHit: false};
      return {
        ...cached,
        status: 'rateLimitExceeded',
        limit,
        remaining,
        timestampTillNextResetInSeconds,
      };
    }
    case 'found': {
      const text = new TextDecoder().decode(answer.bytes);
      const content = serialize ? await serialize(text) : (text as Content);
      await save({type: 'found', time: Date.now(), content, etag: answer.etag});
      return {status: 'found', content, etag: answer.etag, cacheHit: false};
    }
  }
}

/** Callers share the request, but not `cache` and `serialize`, which may be their own. */
function askOnce(question: Question, source: string): Promise<Answer> {
  const key = JSON.stringify([source, question.token, question.etag]);
  if (!inFlight.has(key))
    inFlight.set(
      key,
      askGithub(question).finally(() => inFlight.delete(key)),
    );
  return inFlight.get(key)!;
}

function hit<Content>({
  content,
  etag,
}: Found<Content>): Extract<GetContentsResult<Content>, {status: 'found'}> {
  return {status: 'found', content, etag, cacheHit: true};
}

function warn(what: string, error: unknown): void {
  console.warn(`[backlot] ${what}: ${messageOf(error)}`);
}
