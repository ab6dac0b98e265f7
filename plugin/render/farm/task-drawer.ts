// Draws the tasks of one video on a worker, with a page that stays open between them.
import {rmSync} from 'node:fs';
import {backlotError, isBacklotError, messageOf} from '../../../runtime/errors.js';
import {JobFindings} from '../../findings/job-findings.js';
import {findFfmpeg, type FfmpegFormat} from '../draw/find-ffmpeg.js';
import {playSegment, type Encoding} from '../draw/play-segment.js';
import type {JobPage} from '../pages/job-page.js';
import {OpenJob} from '../run/open-job.js';
import type {Run} from '../run/run.js';
import type {SegmentStore} from '../store/segment-store.js';
import {TeamSegments} from '../store/team-segments.js';
import {
  compareLooks,
  compareMachines,
  compareSources,
  describeMachine,
  describeSources,
  Documents,
  requireTeam,
  type Checkout,
  type PlanInputs,
} from './documents.js';
import type {Outcome, Task} from './task.js';

export class TaskDrawer {
  /** Set once a segment has come out otherwise than planned, and this machine is seen to be the cause. */
  difference?: string;
  readonly #page: JobPage;

  private constructor(
    private readonly run: Run,
    private readonly open: OpenJob,
    private readonly encoding: Encoding,
    private readonly team: TeamSegments,
    private readonly planned: Checkout & PlanInputs,
  ) {
    this.#page = open.createPage();
  }

  /** Gives what differs, if this checkout cannot draw the plan's picture. */
  static async open(given: Run, local: SegmentStore, task: Task): Promise<TaskDrawer | string> {
    const run = {...given, pageJob: task.settings};
    const {output} = task.settings;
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
        ? await findFfmpeg(output.format as FfmpegFormat, run.workspace.folder).catch(
            () => undefined,
          )
        : undefined;
    const unlike = compareMachines(await describeMachine(run, ffmpeg?.version), checkout);
    if (unlike) return unlike;
    const project = run.server.projects.find(({name}) => name === task.job.project);
    if (!project) return `it has no project "${task.job.project}". Give it the same checkout.`;

    await pull(run, checkout.moduleAssets);
    const job = {...task.job, project};
    const open = await OpenJob.open(run, job, new JobFindings(task.job)).catch(
      (error: unknown) => `it cannot compile the project in ${job.locale}: ${messageOf(error)}`,
    );
    if (typeof open === 'string') return open;
    const difference = compareSources(describeSources(run, open.project), checkout);
    if (difference) return difference;
    open.timeline = inputs.timeline;
    const encoding = {output, ffmpeg, scratchPath: local.scratchPath};
    const planned = {...checkout, ...inputs};
    return new TaskDrawer(run, open, encoding, new TeamSegments(team, local), planned);
  }

  /** `isLacking` tells whether an asset has been withheld since the task began. */
  async perform(
    {key, segment, isFresh}: Task,
    onProgress: (frames: number) => void,
    isLacking: () => boolean,
  ): Promise<Outcome> {
    // A task that a dead worker had finished, or another locale's that is the same.
    const found = !isFresh && (await this.team.find(key));
    if (found && (await this.team.store.has('segments', found)))
      return {kind: 'drawn', digest: found, isReused: true};

    // Another video's task may have pulled other bytes for an asset, and a page holds those that it began with.
    if (await pull(this.run, this.planned.assets)) await this.#page.forget();
    const task = {...segment, encode: true};
    const take = await this.#page
      .use(page => playSegment(page, task, this.encoding, ({done = 0}) => onProgress(done)))
      .catch((error: unknown) => {
        if (!isLacking() || !isBacklotError(error, 'ERR_RENDER')) throw error;
      });
    if (!take?.file) {
      const {fonts} = await this.run.environment;
      const files = await this.open.inputs.changedAmong(this.planned.versions);
      this.difference = compareLooks({fonts, files}, this.planned);
      return {kind: 'unlike', isLacking: isLacking()};
    }
    try {
      return {kind: 'drawn', digest: await this.team.upload(take.file.path, key), isReused: false};
    } finally {
      rmSync(take.file.path, {force: true});
    }
  }

  close(): Promise<void> {
    return this.open.close();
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
