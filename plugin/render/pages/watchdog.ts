import {renderError} from '../../../runtime/errors.js';
import type {Heartbeat} from '../../../runtime/render/protocol.js';

// Milliseconds. A short --timeout is for frames, and a large project takes longer to load.
const LEAST_TIME_TO_LOAD = 60_000;

/** Ends a page's task that has stopped moving. */
export class Watchdog {
  #timer?: NodeJS.Timeout;
  #last?: Heartbeat;

  /** `patience` is in milliseconds. */
  constructor(
    private readonly patience: number,
    private readonly isDownloading: () => boolean,
    private readonly onStuck: (error: Error) => void,
  ) {}

  start(): void {
    const patience = this.#last ? this.patience : Math.max(this.patience, LEAST_TIME_TO_LOAD);
    this.stop();
    this.#timer = setTimeout(
      () => (this.isDownloading() ? this.start() : this.#bark(patience)),
      patience,
    );
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  /** A page sends one only as it moves on. */
  hear(beat: Heartbeat): void {
    this.#last = beat;
    if (this.#timer) this.start();
  }

  #bark(patience: number): void {
    const where = this.#last ? `near frame ${this.#last.frame}` : 'loading the project';
    this.onStuck(
      renderError(
        'stuck',
        `Stuck ${where} for ${patience / 1000} s. Look for an endless loop or a promise that never settles, or raise --timeout.`,
      ),
    );
  }
}
