import {backlotError, type BacklotError} from '../errors.js';

// GitHub asks for a minute's wait when a secondary limit names no time.
const UNSTATED_WAIT = 60;

export interface RateLimit {
  limit: number;
  remaining: number;
  /** Epoch seconds. */
  resetAt: number;
}

/** Undefined for any other refusal. */
export function rateLimitOf(
  {status, headers}: Pick<Response, 'status' | 'headers'>,
  message: string,
): RateLimit | undefined {
  if (status !== 403 && status !== 429) return undefined;
  const number = (name: string): number => Number(headers.get(name)) || 0;
  const isSpent = headers.get('x-ratelimit-remaining') === '0';
  const wait = number('retry-after');
  if (!(isSpent || wait || status === 429 || /rate limit|abuse/i.test(message))) return undefined;
  const reset = isSpent && !wait && number('x-ratelimit-reset');
  return {
    limit: number('x-ratelimit-limit'),
    remaining: number('x-ratelimit-remaining'),
    resetAt: reset || Math.ceil(Date.now() / 1000) + (wait || UNSTATED_WAIT),
  };
}

export function rateLimitError(name: string, resetAt: number): BacklotError {
  const retryAfter = resetAt * 1000 - Date.now();
  return backlotError(
    'ERR_RATE_LIMITED',
    `GitHub's rate limit holds back ${name} for ${Math.ceil(retryAfter / 60_000)} min. Wait, or set github.token and github.repos.`,
    {retryAfter},
  );
}
