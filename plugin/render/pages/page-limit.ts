import {availableParallelism, totalmem} from 'node:os';

const BYTES_PER_WORKER = 2 ** 30;

/** A page draws on one core while it encodes on another. */
export function defaultWorkers(coresEach = 2): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(
    1,
    Math.floor(Math.min(availableParallelism() / coresEach, memory / 2 / BYTES_PER_WORKER)),
  );
}

/** Lets so many workers run at once, first come, first served. */
export class PageLimit {
  readonly #waiting: (() => void)[] = [];
  #free: number;

  constructor(readonly count: number) {
    this.#free = count;
  }

  /** Goes before all that wait. */
  async takeNext(): Promise<() => void> {
    return (await this.take(undefined, 'unshift'))!;
  }

  /** Gives the function that frees the slot, or undefined if `giveUp` settles first. */
  async take(
    giveUp?: Promise<unknown>,
    place: 'push' | 'unshift' = 'push',
  ): Promise<(() => void) | undefined> {
    const release = (): void =>
      void (this.#waiting.length ? this.#waiting.shift()!() : this.#free++);
    if (this.#free) return (this.#free--, release);
    return new Promise(resolve => {
      const wake = (): void => resolve(release);
      this.#waiting[place](wake);
      void giveUp?.then(() => {
        if (this.#waiting.includes(wake)) this.#waiting.splice(this.#waiting.indexOf(wake), 1);
        resolve(undefined);
      });
    });
  }
}
