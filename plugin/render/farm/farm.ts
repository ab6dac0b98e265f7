// Has workers on other machines draw a video's segments.
import {randomUUID} from 'node:crypto';
import {setTimeout as delay} from 'node:timers/promises';
import pLimit from 'p-limit';
import * as v from 'valibot';
import {backlotError, isBacklotError} from '../../../runtime/errors.js';
import type {TeamAssets} from '../../team/team-assets.js';
import {TRANSFERS_AT_ONCE} from '../../team/team-store.js';
import type {Drawer} from '../draw/draw-video.js';
import type {Encoding} from '../draw/play-segment.js';
import {hashOf} from '../hash.js';
import type {Permit} from '../pages/page-limit.js';
import type {Segment} from '../plan/segments.js';
import {nameOf} from '../run/jobs.js';
import type {OpenJob} from '../run/open-job.js';
import type {Run} from '../run/run.js';
import type {InputName} from '../store/inputs.js';
import type {PacketFile} from '../store/packet-file.js';
import type {SegmentStore} from '../store/segment-store.js';
import {TeamSegments} from '../store/team-segments.js';
import {describeMachine, describeSources, Documents, requireTeam, versionsOf} from './documents.js';
import {addressOf} from './redis.js';
import {outcomeSchema, TASK_VERSION, type Outcome, type Task} from './task.js';
import {TaskQueue, type QueueSettings} from './task-queue.js';

const RETRY_DELAY = 2000;

export interface FarmSettings extends Omit<QueueSettings, 'patience'>, Pick<Encoding, 'ffmpeg'> {
  url: string;
  isFresh: boolean;
}

export class Farm {
  readonly #call = randomUUID();
  readonly #documents: Documents;
  readonly #transfers = pLimit(TRANSFERS_AT_ONCE);

  private constructor(
    private readonly run: Run,
    private readonly shared: TeamAssets,
    private readonly queue: TaskQueue,
    private readonly settings: FarmSettings,
  ) {
    this.#documents = new Documents(shared.team);
  }

  static async open(run: Run, settings: FarmSettings): Promise<Farm> {
    const shared = requireTeam(run);
    const {context, projects} = run.server;
    await shared.team.check(true);
    const address = await addressOf(
      settings.url,
      context.root,
      projects.map(({name}) => name),
    );
    const queue = new TaskQueue(address, {...settings, patience: run.pageJob.patience});
    await queue.open();
    // What planning buys must not stay on this machine alone.
    context.options.cache.push = true;
    return new Farm(run, shared, queue, settings);
  }

  close(): Promise<void> {
    return this.queue.close();
  }

  /** The job's `permit` is released once the queue has room, so that the next video is planned meanwhile. */
  drawerFor(
    open: OpenJob,
    local: SegmentStore,
    permit: Permit,
    onProgress: (segment: Segment, frames: number) => void,
  ): Drawer {
    const segments = new TeamSegments(this.shared.team, local);
    let inputs: InputName[] = [];
    let publishing: Promise<Pick<Task, 'checkout' | 'inputs'>> | undefined;
    let isOpen = true;
    let waiting: Promise<unknown> | undefined;
    return {
      drawsAlong: false,
      onPlanned: reads => void (inputs = [...new Set(reads.flatMap(({names}) => names))]),
      draw: async ({segment, fingerprints}, key) => {
        const documents = await (publishing ??= this.#publish(open, inputs));
        const task = {...this.#taskOf(open), ...documents, key};
        const sending = this.#send(
          {...task, segment: {...segment, expected: fingerprints}},
          open.signal,
          frames => onProgress(segment, frames),
        );
        // After this turn, in which the video's other tasks go out too.
        waiting ??= delay(0)
          .then(() => this.queue.untilThereIsRoom(open.signal))
          .then(() => isOpen && permit.release(), open.abort);
        return this.#collect(await sending, segments, open.signal);
      },
      close: () => Promise.resolve(void (isOpen = false)),
    };
  }

  async #publish(open: OpenJob, inputs: InputName[]): Promise<Pick<Task, 'checkout' | 'inputs'>> {
    const files = inputs.filter(name => name.startsWith('url:')).sort();
    return {
      checkout: await this.#documents.write({
        ...(await describeMachine(this.run, this.settings.ffmpeg?.version)),
        ...describeSources(this.run, open.project),
        moduleAssets: await this.#share([], open.project.assetIds),
      }),
      inputs: await this.#documents.write({
        assets: await this.#share(inputs),
        versions: await versionsOf(open.inputs, files),
        timeline: open.timeline,
      }),
    };
  }

  #taskOf({job}: OpenJob): Omit<Task, 'checkout' | 'inputs' | 'key' | 'segment'> {
    const {pageJob} = this.run;
    const {variables, areVariablesText} = job;
    return {
      version: TASK_VERSION,
      call: this.#call,
      job: {...nameOf(job), variables, areVariablesText},
      settings: {...pageJob, output: pageJob.output!},
      isFresh: this.settings.isFresh,
    };
  }

  async #send(
    task: Task,
    signal: AbortSignal,
    onProgress: (frames: number) => void,
  ): Promise<Outcome> {
    const id = `s${hashOf({...task, call: task.isFresh && task.call})}`;
    const parsed = v.safeParse(outcomeSchema, await this.queue.run(id, task, signal, onProgress));
    if (parsed.success) return parsed.output;
    throw backlotError(
      'ERR_QUEUE',
      'A worker gave an answer that this version does not know. Give all the same motion-backlot.',
    );
  }

  /** Undefined if it is not as planned, gone or damaged. A store that is down is waited for, since the work is in it. */
  async #collect(
    outcome: Outcome,
    segments: TeamSegments,
    signal: AbortSignal,
  ): Promise<PacketFile | undefined> {
    const {warn} = this.settings;
    if (outcome.kind === 'unlike') {
      const cause = outcome.isLacking
        ? 'workers lack something that this machine cannot give them, such as an asset that fails to load'
        : 'they came out otherwise on a worker, as those do that depend on earlier frames';
      return void warn(`Some segments are drawn here, since ${cause}.`);
    }
    const deadline = Date.now() + this.run.pageJob.patience;
    for (; ; await delay(RETRY_DELAY, undefined, {signal})) {
      try {
        const file = await this.#transfers(() => segments.download(outcome.digest));
        return file && {...file, isReused: outcome.isReused, isShared: true};
      } catch (error) {
        if (!isBacklotError(error, 'ERR_INTEGRITY', 'ERR_TEAM_STORE') || Date.now() > deadline)
          throw error;
        warn(error.message);
        if (error.code === 'ERR_INTEGRITY') return undefined;
      }
    }
  }

  /** Puts these assets into the team's store, and gives their digests by id. */
  async #share(inputs: InputName[], ids?: string[]): Promise<Record<string, string>> {
    const entries = this.run.assets.entriesOf(inputs, ids).filter(({digests}) => digests.length);
    await this.shared.team.settled();
    await this.#transfers.map(entries, entry => this.shared.push(entry));
    return Object.fromEntries(entries.map(({id, digests}) => [id, digests[0]!] as const).sort());
  }
}
