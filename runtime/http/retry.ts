import {isHostDown} from './failures.js';

export const DEFAULT_RETRIES = 2;
export const DEFAULT_TIMEOUT = 60_000;
const FIRST_PAUSE = 250;
const LONGEST_PAUSE = 60_000;

/** Repeats a GET while its host is down. Other methods may cost money, so they run once. */
export async function withRetries<T>(
  method: string,
  retries: number,
  attempt: () => Promise<T>,
): Promise<T> {
  for (let failures = 0; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      if (method !== 'GET' || failures >= retries || !isHostDown(error)) throw error;
      const pause = error.retryAfter ?? FIRST_PAUSE * 2 ** failures * (1 + Math.random() / 2);
      if (pause > LONGEST_PAUSE || error.code === 'ERR_RATE_LIMITED') throw error;
      await new Promise(resolve => setTimeout(resolve, pause));
    }
  }
}
