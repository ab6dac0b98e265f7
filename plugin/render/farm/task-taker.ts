// A worker's end of the queue.
import {setTimeout as delay} from 'node:timers/promises';
import type {Job, Worker} from 'bullmq';
import {messageOf} from '../../../runtime/errors.js';
import {connect, hangUp, type QueueAddress} from './redis.js';
import {explainRefusal} from './redis-refusals.js';
import {DROPPED, type Beat} from './task.js';

// A dead worker's lock runs out, and the next two checks give its task to another: 25 s at most.
const LOCK = {lockDuration: 15_000, stalledInterval: 5000, maxStalledCount: 3};
const BEAT_INTERVAL = 1000;
const DELAY_AFTER_REFUSAL = 3000;
// Leaves most tasks to the workers that want them.
const PAUSE_AFTER_REFUSAL = 250;
const LONGEST_REFUSED = 120_000;

/** Gives a task back, and costs it no attempt. With no `reason`, the planner is not told. */
export class Refusal {
  constructor(readonly reason?: string) {}
}

export interface TakerSettings {
  name: string;
  concurrency: number;
  log: (line: string) => void;
  /** Tasks in hand are given back. */
  signal: AbortSignal;
  perform: (data: unknown, onProgress: (frames: number) => void) => Promise<unknown>;
}

export class TaskTaker {
  readonly #worker: Worker;
  readonly #inHand = new Set<Promise<unknown>>();

  constructor(
    private readonly address: QueueAddress,
    private readonly settings: TakerSettings,
  ) {
    const {name, concurrency} = settings;
    const take = (job: Job, token?: string): Promise<unknown> => {
      const taking = this.#take(job, token).finally(() => this.#inHand.delete(taking));
      this.#inHand.add(taking);
      return taking;
    };
    const options = {...address.options, ...LOCK, name, concurrency, autorun: false};
    this.#worker = new address.bullmq.Worker(address.name, take, options);
  }

  async open(): Promise<void> {
    await connect(this.address, [this.#worker]);
    // BullMQ tries again by itself, so the worker goes on once Redis has been mended.
    let said: string | undefined;
    this.#worker.on('error', error => {
      const message = explainRefusal(error, this.address.label);
      if (message && message !== said) this.settings.log((said = message));
    });
    this.#worker.run().catch(() => undefined);
  }

  /** Ends the tasks in hand first, unless the signal has fired. */
  async close(): Promise<void> {
    const pausing = this.#worker.pause();
    pausing.catch(() => undefined);
    if (!this.settings.signal.aborted) await Promise.allSettled(this.#inHand);
    await hangUp(this.address, [this.#worker], pausing);
  }

  async #take(job: Job, token?: string): Promise<unknown> {
    const {name, perform, signal} = this.settings;
    const tell = (beat: Omit<Beat, 'worker'>): Promise<unknown> =>
      job.updateProgress({worker: name, ...beat}).catch(() => undefined);
    let frames = 0;
    const timer = setInterval(() => void tell({frames}), BEAT_INTERVAL);
    const outcome = await perform(job.data, done => (frames = done))
      .catch((error: unknown) => {
        if (signal.aborted) return new Refusal();
        throw Object.assign(error as Error, {message: `${messageOf(error)} (on ${name})`});
      })
      .finally(() => clearInterval(timer));
    if (!(outcome instanceof Refusal)) return outcome;

    const {DelayedError, UnrecoverableError, WaitingError} = this.address.bullmq;
    if (!outcome.reason) throw (await job.moveToWait(token), new WaitingError());
    await tell({refusal: outcome.reason});
    // A killed render's tasks may fit no worker ever again. A render that lives adds its own anew.
    if (Date.now() - job.timestamp > LONGEST_REFUSED) throw new UnrecoverableError(DROPPED);
    // Not to the front, where it would keep this worker from the tasks that it can do.
    await job.moveToDelayed(Date.now() + DELAY_AFTER_REFUSAL, token);
    await delay(PAUSE_AFTER_REFUSAL, undefined, {signal}).catch(() => undefined);
    throw new DelayedError();
  }
}
