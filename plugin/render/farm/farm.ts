// Has workers on other machines draw a video's segments.
import {randomUUID} from 'node:crypto';
import {setTimeout as delay} from 'node:timers/promises';
import pLimit from 'p-limit';
import * as v from 'valibot';
import {backlotError, isBacklotError} from '../../../runtime/errors.js';
import type {TeamAssets} from '../../team/team-assets.js';
import {TRANSFERS_AT_ONCE} from '../../team/team-store.js';
import {hashOf} from '../hash.js';
import {drawSegment, keyFor} from '../draw/draw.js';
import type {DrawElsewhere} from '../draw/draw-all.js';
import type {RenderTools} from '../run/job-tools.js';
import {nameOf} from '../run/jobs.js';
import type {Part} from '../join/parts.js';
import type {Plan} from '../plan/plan.js';
import type {InputName, Versions} from '../plan/inputs.js';
import {LateState} from '../reuse/late-state.js';
import type {Run} from '../run/run.js';
import type {Segment} from '../plan/segments.js';
import {
  describeMachine,
  describeSources,
  Documents,
  listOf,
  namesThatDiffer,
  requireTeam,
  versionsOf,
} from './documents.js';
import {addressOf} from './redis.js';
import {outcomeSchema, TASK_VERSION, type Outcome, type Task} from './task.js';
import {TaskQueue, type QueueSettings} from './task-queue.js';

const RETRY_DELAY = 2000;

export class Farm implements DrawElsewhere {
  readonly #call = randomUUID();
  readonly #documents: Documents;
  readonly #transfers = pLimit(TRANSFERS_AT_ONCE);

  private constructor(
    private readonly run: Run,
    private readonly shared: TeamAssets,
    private readonly queue: TaskQueue,
    private readonly warn: QueueSettings['warn'],
  ) {
    this.#documents = new Documents(shared.team);
  }

  static async open(
    run: Run,
    url: string,
    settings: Omit<QueueSettings, 'patience'>,
  ): Promise<Farm> {
    const shared = requireTeam(run);
    const {context, projects} = run.server;
    await shared.team.check(true);
    const address = await addressOf(
      url,
      context.root,
      projects.map(({name}) => name),
    );
    const queue = new TaskQueue(address, {...settings, patience: run.patience});
    await queue.open();
    // What planning buys must not stay on this machine alone.
    context.options.cache.push = true;
    return new Farm(run, shared, queue, settings.warn);
  }

  untilThereIsRoom(signal: AbortSignal): Promise<void> {
    return this.queue.untilThereIsRoom(signal);
  }

  close(): Promise<void> {
    return this.queue.close();
  }

  async prepare(tools: RenderTools, plan: Plan): ReturnType<DrawElsewhere['prepare']> {
    const machine = await describeMachine(this.run, tools.ffmpeg?.version);
    const moduleAssets = await this.#share([], tools.project.assetIds);
    const checkout = await this.#documents.write({
      ...machine,
      ...describeSources(tools),
      moduleAssets,
    });
    const names = new Set(plan.inputs);
    const publish = async (): Promise<string> =>
      this.#documents.write({
        assets: await this.#share([...names]),
        versions: await versionsOf(
          tools.inputs,
          [...names].filter(name => name.startsWith('url:')),
        ),
      });
    let inputs = await publish();
    const oneAtATime = pLimit(1);

    return async (segment, onProgress) => {
      for (;;) {
        const task = this.#taskOf(tools, plan, segment, {checkout, inputs});
        const part = await this.#collect(
          tools,
          segment,
          await this.#send(task, tools.signal, onProgress),
        );
        if (part) return part;
        // This machine fetches what was lacking, once. The tasks that lacked it too then go out again.
        const own = await oneAtATime(async () => {
          if (inputs !== task.inputs) return undefined;
          const drawn = await drawHere(tools, plan, segment, onProgress);
          for (const name of drawn.inputs) names.add(name);
          inputs = await publish();
          if (inputs === task.inputs)
            this.warn(
              'Some segments are drawn here, since workers lack something that this machine cannot give them, such as an asset that fails to load.',
            );
          return drawn;
        });
        if (own) return own;
      }
    };
  }

  #taskOf(
    tools: RenderTools,
    {width, height, fps}: Plan,
    segment: Segment,
    documents: Pick<Task, 'checkout' | 'inputs'>,
  ): Task {
    const {job, isFresh, output} = tools;
    const {pageJob, patience} = this.run;
    const {variables, areVariablesText} = job;
    return {
      version: TASK_VERSION,
      call: this.#call,
      ...documents,
      job: {...nameOf(job), variables, areVariablesText},
      settings: {...pageJob, output},
      patience,
      isFresh,
      picture: {width, height, fps},
      segment,
    };
  }

  async #send(
    task: Task,
    signal: AbortSignal,
    onProgress: (frames: number) => void,
  ): Promise<Outcome> {
    const isOwn = task.isFresh || !task.segment.key;
    const id = `s${hashOf({...task, call: isOwn && task.call})}`;
    const parsed = v.safeParse(outcomeSchema, await this.queue.run(id, task, signal, onProgress));
    if (parsed.success) return parsed.output;
    throw backlotError(
      'ERR_QUEUE',
      'A worker gave an answer that this version does not know. Give all the same motion-backlot.',
    );
  }

  /** Undefined if the segment is not as this machine would have drawn it. */
  async #collect(tools: RenderTools, {key}: Segment, outcome: Outcome): Promise<Part | undefined> {
    if (outcome.kind === 'stateful') throw new LateState(outcome.modules);
    if (outcome.kind === 'lacking') return undefined;
    const {digest, versions, isReused, mayBeKept, uncachedReads} = outcome;
    const inputs = Object.keys(versions) as InputName[];
    const differing = namesThatDiffer(versions, await versionsOf(tools.inputs, inputs));
    const files = differing.filter(name => name.startsWith('url:'));
    if (files.length)
      this.warn(
        `A worker has other files than this checkout (${listOf(files)}), so its segment is drawn again.`,
      );
    if (differing.length) return undefined;

    const file = await this.#download(tools, digest);
    if (!file) return undefined;
    if (key && mayBeKept) tools.results.keep(keyFor(tools, key), versions as Versions, file.path);
    return {...file, inputs, isReused, uncachedReads};
  }

  /** Undefined if it is gone or damaged. A store that is down is waited for, since the work is in it. */
  async #download(
    {team, signal}: RenderTools,
    digest: string,
  ): Promise<Pick<Part, 'value' | 'path'> | undefined> {
    for (
      const deadline = Date.now() + this.run.patience;
      ;
      await delay(RETRY_DELAY, undefined, {signal})
    ) {
      try {
        return await this.#transfers(() => team!.download<Part['value']>(digest));
      } catch (error) {
        if (!isBacklotError(error, 'ERR_INTEGRITY', 'ERR_TEAM_STORE') || Date.now() > deadline)
          throw error;
        this.warn(error.message);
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

async function drawHere(
  tools: RenderTools,
  plan: Plan,
  segment: Segment,
  onProgress: (frames: number) => void,
): Promise<Part> {
  const release = await tools.slots.takeNext();
  const worker = tools.createWorker();
  try {
    return await drawSegment(tools, worker, plan, segment, onProgress);
  } finally {
    await worker.close();
    release();
  }
}
