// One video as a worker sees it: checked against the plan, with its assets and a page that stays open.
import {rmSync} from 'node:fs';
import {backlotError, isBacklotError, messageOf} from '../../../runtime/errors.js';
import {JobFindings} from '../../findings/job-findings.js';
import {drawSegment, keyFor} from '../draw/draw.js';
import {findFfmpeg} from '../draw/ffmpeg-encoder.js';
import {createJobTools, type DrawTools} from '../run/job-tools.js';
import type {Worker} from '../pages/worker.js';
import {LateState} from '../reuse/late-state.js';
import type {ResultStore} from '../store/segment-store.js';
import {TeamResults} from '../store/team-segments.js';
import type {Run} from '../run/run.js';
import {
  compareMachines,
  compareSources,
  describeMachine,
  describeSources,
  Documents,
  listOf,
  requireTeam,
  versionsOf,
  type Checkout,
  type PlanInputs,
} from './documents.js';
import type {Outcome, Task} from './task.js';

export class Desk {
  /** Set once it has found that a file of this checkout is not the plan's. */
  difference?: string;
  readonly #page: Worker;
  readonly #team: TeamResults;

  private constructor(
    private readonly run: Run,
    private readonly tools: DrawTools,
    private readonly planned: PlanInputs,
  ) {
    this.#page = tools.createWorker();
    this.#team = new TeamResults(requireTeam(run).team, tools.results);
  }

  /** Gives what differs, if this checkout cannot draw the plan's picture. */
  static async open(given: Run, results: ResultStore, task: Task): Promise<Desk | string> {
    const {settings, patience} = task;
    const run = {...given, pageJob: settings, patience};
    const {output} = settings;
    const {team} = requireTeam(run);
    const documents = new Documents(team);
    const [checkout, inputs] = await Promise.all([
      documents.read<Checkout>(task.checkout),
      documents.read<PlanInputs>(task.inputs),
    ]);
    if (!checkout || !inputs)
      return `its store, ${team.name}, lacks the plan. Give both the same cache.remote.`;

    const ffmpeg =
      output.encoder === 'ffmpeg'
        ? await findFfmpeg(output.format as 'mp4' | 'webm').catch(() => undefined)
        : undefined;
    const unlike = compareMachines(await describeMachine(run, ffmpeg?.version), checkout);
    if (unlike) return unlike;
    const project = run.server.projects.find(({name}) => name === task.job.project);
    if (!project) return `it has no project "${task.job.project}". Give it the same checkout.`;

    await pull(run, checkout.moduleAssets);
    const job = {...task.job, project};
    const tools = await createJobTools(run, job, new JobFindings(task.job)).catch(
      (error: unknown) => `it cannot compile the project in ${job.locale}: ${messageOf(error)}`,
    );
    if (typeof tools === 'string') return tools;
    const difference = compareSources(describeSources(tools), checkout);
    if (difference) return difference;
    return new Desk(run, {...tools, results, output, ffmpeg}, inputs);
  }

  /** `isLacking` tells whether an asset has been withheld since the task began. */
  async perform(
    {segment, picture, isFresh}: Task,
    onProgress: (frames: number) => void,
    isLacking: () => boolean,
  ): Promise<Outcome> {
    const {tools} = this;
    await this.#restoreAssets();
    // A task that a dead worker had finished, or another locale's that is the same.
    const found =
      segment.key && !isFresh && (await this.#team.find(keyFor(tools, segment.key), tools.inputs));
    if (found) return {kind: 'drawn', ...found, isReused: true, mayBeKept: true, uncachedReads: []};

    let path;
    try {
      // With no key nothing is kept here, so a picture that lacks an asset cannot come back.
      const part = await drawSegment(
        tools,
        this.#page,
        picture,
        {...segment, key: undefined},
        onProgress,
      );
      ({path} = part);
      if (isLacking()) return await this.#startOver({kind: 'lacking'});
      const versions = await versionsOf(tools.inputs, part.inputs);
      if (await this.#restoreAssets()) return {kind: 'lacking'};
      const files = part.inputs.filter(
        name => name in this.planned.versions && this.planned.versions[name] !== versions[name],
      );
      if (files.length) {
        this.difference = `its files differ (${listOf(files)}). Give it the same checkout.`;
        return {kind: 'lacking'};
      }
      const filing =
        segment.key && part.versions
          ? {key: keyFor(tools, segment.key), versions: part.versions}
          : undefined;
      const digest = await this.#team.upload(path, filing);
      return {
        kind: 'drawn',
        digest,
        versions,
        isReused: false,
        mayBeKept: !!filing,
        uncachedReads: part.uncachedReads ?? [],
      };
    } catch (error) {
      if (error instanceof LateState)
        return await this.#startOver({kind: 'stateful', modules: error.statefulModules});
      await this.close();
      if (isLacking() && isBacklotError(error, 'ERR_RENDER')) return {kind: 'lacking'};
      throw error;
    } finally {
      if (path) rmSync(path, {force: true});
    }
  }

  close(): Promise<void> {
    return this.#page.close();
  }

  /** Another desk may have pulled other bytes for an asset, and a page holds those that it began with. */
  async #restoreAssets(): Promise<boolean> {
    const wereReplaced = await pull(this.run, this.planned.assets);
    if (wereReplaced) await this.close();
    return wereReplaced;
  }

  async #startOver(outcome: Outcome): Promise<Outcome> {
    await this.close();
    return outcome;
  }
}

/** Exactly the plan's bytes, whatever this machine had. True if it had others, or none. */
async function pull(run: Run, digests: Record<string, string>): Promise<boolean> {
  let hasPulled = false;
  const [shared, {store}] = [requireTeam(run), run.server.context];
  for (const [id, digest] of Object.entries(digests)) {
    const own = store.find({id, key: '', legacyKey: '', source: ''});
    if (own?.digests[0] === digest && (await store.isIntact(own))) continue;
    hasPulled = true;
    if (!(await shared.pull(id, digest)))
      throw backlotError(
        'ERR_TEAM_STORE',
        `An asset of the plan has gone from the team's store ${shared.team.name}. Render again.`,
      );
  }
  return hasPulled;
}
