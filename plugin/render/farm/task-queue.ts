// The planner's end of the queue. BullMQ hands tasks out, retries them, and takes them from dead workers.
import {EventEmitter, once} from 'node:events';
import type {Queue, QueueEvents} from 'bullmq';
import {backlotError, renderError} from '../../../runtime/errors.js';
import type {Warn} from '../../warn.js';
import {connect, hangUp, type QueueAddress} from './redis.js';
import {explainRefusal} from './redis-refusals.js';
import {DROPPED, type Beat} from './task.js';

const CHECK_INTERVAL = 2000;
/** A worker that has a task speaks every few seconds, and a dead one's task moves on within a minute. */
const LONGEST_SILENCE = 120_000;
/** Planning pauses while this many tasks are out, so that Redis holds little and no worker runs dry. */
const MOST_OUT = {least: 64, perWorker: 4};
const JOB_OPTIONS = {attempts: 3, backoff: 500, removeOnComplete: true, removeOnFail: true};

interface Waiter {
  data: object;
  onProgress: (frames: number) => void;
  resolve: (outcome: unknown) => void;
  reject: (error: unknown) => void;
  /** In how many checks in a row Redis did not know it. */
  misses: number;
}

export interface QueueSettings {
  /** Milliseconds for which it may lack Redis, or a worker that will take its tasks. */
  patience: number;
  warn: Warn;
  onFailure: (error: Error) => void;
}

export class TaskQueue {
  readonly #queue: Queue;
  readonly #events: QueueEvents;
  readonly #waiters = new Map<string, Waiter>();
  readonly #refusals = new Map<string, string>();
  readonly #removals = new Set<Promise<unknown>>();
  readonly #room = new EventEmitter().setMaxListeners(0);
  readonly #lastTime = {answer: Date.now(), worker: Date.now(), event: Date.now()};
  #workers = 0;
  #timer?: NodeJS.Timeout;
  #isChecking = false;

  constructor(
    private readonly address: QueueAddress,
    private readonly settings: QueueSettings,
  ) {
    const {bullmq, name, options} = address;
    const streams = {events: {maxLen: 2000}};
    this.#queue = new bullmq.Queue(name, {...options, streams, defaultJobOptions: JOB_OPTIONS});
    this.#events = new bullmq.QueueEvents(name, options);
    this.#events.on('completed', ({jobId, returnvalue}) =>
      this.#waiters.get(jobId)?.resolve(returnvalue),
    );
    this.#events.on('failed', ({jobId, failedReason}) => {
      if (failedReason !== DROPPED)
        this.#waiters.get(jobId)?.reject(renderError('worker', explain(failedReason)));
    });
    this.#events.on('progress', ({jobId, data}) => this.#hear(jobId, data as Beat));
  }

  async open(): Promise<void> {
    await connect(this.address, [this.#queue, this.#events]);
    this.#events.on('error', this.#failIfRefused);
    this.#timer = setInterval(() => this.#watch(), CHECK_INTERVAL);
    // How many tasks go out at first depends on the count of workers.
    this.#watch();
  }

  /** Gives what a worker returned. If a task with this id is there already, it waits for that one. */
  async run(
    id: string,
    data: object,
    signal: AbortSignal,
    onProgress: Waiter['onProgress'],
  ): Promise<unknown> {
    signal.throwIfAborted();
    let takeBack!: () => void;
    try {
      return await new Promise((resolve, reject) => {
        takeBack = (): void => (this.#remove(id), reject(signal.reason as Error));
        signal.addEventListener('abort', takeBack);
        this.#waiters.set(id, {data, onProgress, resolve, reject, misses: 0});
        // If this fails, a check adds it again.
        this.#queue.add('segment', data, {jobId: id}).catch(this.#failIfRefused);
      });
    } finally {
      signal.removeEventListener('abort', takeBack);
      this.#waiters.delete(id);
      this.#room.emit('change');
    }
  }

  async untilThereIsRoom(signal: AbortSignal): Promise<void> {
    while (this.#waiters.size >= Math.max(MOST_OUT.least, MOST_OUT.perWorker * this.#workers))
      await once(this.#room, 'change', {signal});
  }

  /** Takes back what no worker has begun. */
  close(): Promise<void> {
    clearInterval(this.#timer);
    for (const id of this.#waiters.keys()) this.#remove(id);
    return hangUp(this.address, [this.#queue, this.#events], Promise.all(this.#removals));
  }

  readonly #failIfRefused = (error: unknown): void => {
    const message = explainRefusal(error, this.address.label);
    if (message) this.settings.onFailure(backlotError('ERR_QUEUE', message));
  };

  #remove(id: string): void {
    const removal = this.#queue
      .remove(id)
      .catch(() => undefined)
      .finally(() => this.#removals.delete(removal));
    this.#removals.add(removal);
  }

  #hear(id: string, {worker, frames, refusal}: Beat): void {
    const waiter = this.#waiters.get(id);
    if (refusal === undefined) this.#lastTime.event = Date.now();
    if (!waiter) return;
    if (refusal === undefined) {
      // With no frame drawn, it may be about to refuse again.
      if (frames) this.#refusals.delete(worker);
      return waiter.onProgress(frames ?? 0);
    }
    if (!this.#refusals.has(worker))
      this.settings.warn(`The worker ${worker} refuses the tasks: ${refusal}`);
    this.#refusals.set(worker, refusal);
  }

  #watch(): void {
    const [{patience, warn, onFailure}, {label}] = [this.settings, this.address];
    const [last, now] = [this.#lastTime, Date.now()];
    // Not awaited, since a Redis that is gone answers nothing.
    if (!this.#isChecking) {
      this.#isChecking = true;
      void this.#check()
        .catch(this.#failIfRefused)
        .finally(() => (this.#isChecking = false));
    }
    if (!this.#waiters.size)
      return void Object.assign(last, {answer: now, worker: now, event: now});

    const fail = (message: string): void => onFailure(backlotError('ERR_QUEUE', message));
    const seconds = Math.round(patience / 1000);
    const [refusal] = this.#refusals.values();
    const remedy = refusal
      ? `Those that are there refuse its tasks: ${refusal}`
      : 'Run "motion-backlot worker --queue …" in a checkout of this project.';
    if (now - last.answer > 2 * CHECK_INTERVAL) {
      if (now - last.answer > patience + CHECK_INTERVAL)
        fail(
          `Redis at ${label} has not answered for ${seconds} s. Start it, and render again to go on from here.`,
        );
      else warn(`Waiting for Redis at ${label}.`);
      last.worker = last.event = now;
    } else if (
      now - last.worker > patience + CHECK_INTERVAL ||
      now - last.event > Math.max(patience, LONGEST_SILENCE)
    ) {
      fail(`No worker has taken a task from ${label} for ${seconds} s. ${remedy}`);
    } else if (now - last.worker > 1.5 * CHECK_INTERVAL && !refusal) {
      warn(`Waiting for a worker on ${label}. ${remedy}`);
    }
  }

  /** Counts the workers, and adds again what a restart of Redis has lost. */
  async #check(): Promise<void> {
    // Some hosted services do not list their clients.
    const workers = await this.#queue.getWorkers().catch((): Record<string, string>[] => [{}]);
    const names = workers.map(({rawname = ''}) => rawname.replace(/^.*?:w:/, ''));
    this.#workers = names.filter(name => !this.#refusals.has(name)).length;
    await Promise.all(
      [...this.#waiters].map(async ([id, waiter]) => {
        waiter.misses = (await this.#queue.getJobState(id)) === 'unknown' ? waiter.misses + 1 : 0;
        // Twice, since it may have ended just now.
        if (waiter.misses >= 2 && this.#waiters.has(id))
          await this.#queue.add('segment', waiter.data, {jobId: id});
      }),
    );
    this.#lastTime.answer = Date.now();
    if (this.#workers) this.#lastTime.worker = Date.now();
    this.#room.emit('change');
  }
}

function explain(reason: string): string {
  return /stalled more than/.test(reason)
    ? 'Each worker that took a segment of it has died. Check their memory, or render it with no --queue to see why.'
    : reason;
}
