// `motion-backlot worker`: draws the segments that a `render --queue` asks for.
import {hostname} from 'node:os';
import * as v from 'valibot';
import {isBacklotError, messageOf} from '../../../runtime/errors.js';
import {VERSION} from '../../version.js';
import {hashOf} from '../hash.js';
import {labelOf} from '../run/jobs.js';
import {defaultPageCount} from '../pages/page-limit.js';
import {openSegmentStore, type SegmentStore} from '../store/segment-store.js';
import type {Run} from '../run/run.js';
import {TaskDrawer} from './task-drawer.js';
import {requireTeam} from './documents.js';
import {addressOf} from './redis.js';
import {taskSchema, type Task} from './task.js';
import {Refusal, TaskTaker} from './task-taker.js';

/** How long a worker that refuses goes on before it looks whether its checkout has changed. */
const READ_AGAIN_AFTER = 20_000;

export interface Serving {
  queue: string;
  workers?: number;
  /** The plans for which the checkout has been read again. It outlasts a run. */
  retried: Set<string>;
  log: (line: string) => void;
  onReady: () => void;
}

/** Returns when the signal fires, or when the checkout should be read again. */
export async function serveTasks(run: Run, serving: Serving): Promise<void> {
  const {context, projects} = run.server;
  await Promise.all([requireTeam(run).team.check(true), run.environment]);
  const address = await addressOf(
    serving.queue,
    context.root,
    projects.map(({name}) => name),
  );
  const concurrency = serving.workers ?? defaultPageCount();
  const name = `${hostname().replace(/[^\w.-]/g, '_')}-${process.pid}`;
  const local = openSegmentStore(context);
  let end!: () => void;
  const ended = new Promise<void>(resolve => (end = resolve));
  const server = new TaskServer(run, local, {...serving, concurrency, readAgain: end});
  const taker = new TaskTaker(address, {
    name,
    concurrency,
    log: serving.log,
    signal: run.signal,
    perform: server.perform,
  });
  run.signal.addEventListener('abort', end);
  try {
    await taker.open();
    serving.onReady();
    serving.log(`${name} takes tasks from ${address.label}.`);
    if (!run.signal.aborted) await ended;
    await taker.close();
  } finally {
    run.signal.removeEventListener('abort', end);
    await server.close();
    local.close();
  }
}

/** Has a drawer for each task at once, and keeps it for the next task of the same video. */
class TaskServer {
  readonly #idle: {id: string; drawer: TaskDrawer}[] = [];
  readonly #differences = new Map<string, string>();
  readonly #openedAt = Date.now();
  #busy = 0;
  #withheld = 0;
  #isOutdated = false;

  constructor(
    private readonly run: Run,
    private readonly local: SegmentStore,
    private readonly settings: Serving & {concurrency: number; readAgain: () => void},
  ) {
    run.server.context.assets.onWithheld = () => this.#withheld++;
  }

  readonly perform = async (
    data: unknown,
    onProgress: (frames: number) => void,
  ): Promise<unknown> => {
    const {log} = this.settings;
    const parsed = v.safeParse(taskSchema, data);
    if (!parsed.success)
      return new Refusal(
        `its motion-backlot, ${VERSION}, does not know this kind of task. Give it the same version.`,
      );
    if (this.#isOutdated) return new Refusal();
    const task = parsed.output;
    const {from, frames} = task.segment;
    const subject = `${labelOf(task.job)}, frames ${from} to ${from + frames - 1}`;
    const id = hashOf({...task, key: undefined, segment: undefined});
    const withheld = this.#withheld;
    this.#busy++;
    try {
      const drawer = this.#differences.get(id) ?? (await this.#drawerFor(id, task));
      if (typeof drawer === 'string') return this.#refuse(id, task, drawer);
      log(`Drawing ${subject}.`);
      onProgress(0);
      const outcome = await drawer
        .perform(task, onProgress, () => this.#withheld > withheld)
        .finally(() => this.#idle.push({id, drawer}));
      return drawer.difference ? this.#refuse(id, task, drawer.difference) : outcome;
    } catch (error) {
      if (!this.run.signal.aborted) log(`${subject} failed: ${messageOf(error)}`);
      // The fault of this machine, which would use up the attempts of task after task.
      if (isBacklotError(error, 'ERR_TEAM_STORE', 'ERR_DISK', 'ERR_NO_BROWSER'))
        return new Refusal(error.message);
      throw error;
    } finally {
      this.#busy--;
    }
  };

  async close(): Promise<void> {
    await Promise.all(this.#idle.splice(0).map(({drawer}) => drawer.close()));
  }

  async #drawerFor(id: string, task: Task): Promise<TaskDrawer | string> {
    const at = this.#idle.findIndex(idle => idle.id === id);
    if (at >= 0) return this.#idle.splice(at, 1)[0]!.drawer;
    if (this.#idle.length + this.#busy > this.settings.concurrency)
      await this.#idle.shift()?.drawer.close();
    return TaskDrawer.open(this.run, this.local, task);
  }

  /** The checkout may have been updated since it was read, so a difference counts only after another reading. */
  #refuse(id: string, {checkout}: Task, difference: string): Refusal {
    const {retried, readAgain, log} = this.settings;
    const isCertain = retried.has(checkout);
    retried.add(checkout);
    if (!isCertain || Date.now() - this.#openedAt > READ_AGAIN_AFTER) {
      this.#isOutdated = true;
      readAgain();
    }
    if (!isCertain) return new Refusal();
    if (!this.#differences.has(id)) log(`Refusing a task, since ${difference}`);
    this.#differences.set(id, difference);
    return new Refusal(difference);
  }
}
