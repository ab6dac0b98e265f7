import {availableParallelism, totalmem} from 'node:os';

const BYTES_PER_PAGE = 2 ** 30;

/** The default of `--workers`. A page draws on one core while it encodes on another. */
export function defaultPageCount(coresEach = 2): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(
    1,
    Math.floor(Math.min(availableParallelism() / coresEach, memory / 2 / BYTES_PER_PAGE)),
  );
}

/** Leave to draw with one page. Acquiring or releasing it twice does no more than once. */
export interface Permit {
  /** With `isUrgent`, it goes before all that wait. Never settles if it is released first. */
  acquire(isUrgent?: boolean): Promise<void>;
  release(): void;
}

/** Lets so many pages draw at once, first come, first served. */
export class PageLimit {
  readonly #waiting: (() => void)[] = [];
  #free: number;

  constructor(readonly count: number) {
    this.#free = count;
  }

  permit(): Permit {
    let isHeld = false;
    let grant: (() => void) | undefined;
    return {
      acquire: isUrgent =>
        new Promise(resolve => {
          grant = () => ((isHeld = true), resolve());
          if (isHeld) resolve();
          else if (this.#free) void (this.#free--, grant());
          else this.#waiting[isUrgent ? 'unshift' : 'push'](grant);
        }),
      release: () => {
        if (this.#waiting.includes(grant!)) this.#waiting.splice(this.#waiting.indexOf(grant!), 1);
        if (!isHeld) return;
        isHeld = false;
        if (this.#waiting.length) this.#waiting.shift()!();
        else this.#free++;
      },
    };
  }
}
