// The captured pictures and clips of the editor that have failed, until their hosts are back.
import type {SerializedError} from '../errors.js';
import {UNREACHED_HEADER} from './rules.js';

class Unreached {
  onFailure?: () => void;
  /** True once one that had failed has loaded. */
  isMended = false;
  readonly #paths = new Set<string>();
  readonly #down = new Set<string>();

  get isWaiting(): boolean {
    return this.#paths.size > 0;
  }

  add(path: string): void {
    if (this.#paths.has(path)) return;
    this.#paths.add(path);
    if (this.#paths.size === 1) this.onFailure?.();
  }

  /** Asks for each again. Gives the problem of the first whose host is still down. */
  async probe(): Promise<string | undefined> {
    for (const path of this.#paths) {
      const response = await fetch(path, {headers: {range: 'bytes=0-0'}}).catch(() => undefined);
      if (!response) return undefined;
      if (response.headers.has(UNREACHED_HEADER) || response.status >= 500) {
        this.#down.add(path);
        return ((await response.json()) as {error: SerializedError}).error.message;
      }
      // One that loads at the first try is a broken file, which a new page would not mend.
      this.isMended ||= response.ok && this.#down.has(path);
      this.#paths.delete(path);
    }
    return undefined;
  }
}

export const unreached = new Unreached();
