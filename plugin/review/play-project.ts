// Plays a project's jobs of one size side by side, each against the default locale.
import {backlotError, isBacklotError} from '../../runtime/errors.js';
import type {PageLimit} from '../render/pages/page-limit.js';
import type {MeasuredVideo} from '../render/plan/measure.js';
import {covers, selectFrames, type FrameRange, type Selection} from '../render/plan/segments.js';
import type {Job} from '../render/run/jobs.js';
import type {Run} from '../render/run/run.js';
import {Baseline} from './baseline.js';
import {judge} from './judge.js';
import {playJob, sceneSpansOf, type JobPlan, type Played} from './play-job.js';
import type {ProjectKeys} from './project-keys.js';
import {chooseBeside, chooseRows} from './report/choose-moments.js';
import {sameMoment} from './viewing.js';

export interface ReviewProgress {
  project: string;
  done: number;
  total: number;
  unit: 'scenes measured' | 'frames';
}

export interface ProjectPlan {
  selection: Selection;
  limit: PageLimit;
  keys: ProjectKeys;
  /** The project's `strictDictionary`. */
  isStrict: boolean;
  onProgress: (progress: ReviewProgress) => void;
}

export class ProjectPlay {
  readonly #defaultLocale: string;
  /** How much of each play is done. The baseline's counts once, though it may be a job's too. */
  readonly #shares = new Map<Job | undefined, number>();
  /** The default locale's video, once it is measured. */
  #usual?: {video: MeasuredVideo; range: FrameRange};
  #baseline!: Promise<{played: Played; baseline: Baseline}>;

  constructor(
    private readonly run: Run,
    private readonly jobs: Job[],
    private readonly plan: ProjectPlan,
  ) {
    this.#defaultLocale = run.server.context.dictionaries.defaultLocale;
  }

  /** Waits for the default locale. `jobs` are in order, and each may fail by itself. */
  async start(): Promise<{usual: Played; jobs: Promise<Played>[]}> {
    const {jobs} = this;
    this.#baseline = this.#playBaseline().then(played => ({
      played,
      baseline: new Baseline(played.viewing),
    }));
    // The other pages need not wait for it, unless it tells them what to play. One page stays free for it.
    const others = this.plan.selection.range ? [] : jobs.filter(job => !this.#isDefault(job));
    const beside = others.slice(0, this.plan.limit.count - 1);
    const begun = new Map(beside.map(job => [job, this.#playBeside(job)]));
    const begunHaveEnded = Promise.allSettled(begun.values());
    const {played: usual} = await this.#baseline.catch(async (error: unknown) => {
      await begunHaveEnded;
      if (!isBacklotError(error) || isOfTheRun(error)) throw error;
      const subject = `${jobs[0]!.project.name} must play in ${this.#defaultLocale}, since the others are compared with it`;
      throw backlotError(error.code, `${subject}: ${error.message}`);
    });
    const playing = jobs.map(job =>
      this.#isDefault(job) && job.row === usual.viewing.job.row
        ? Promise.resolve(usual)
        : (begun.get(job) ?? this.#playBeside(job)),
    );
    // A failure is handled in its turn.
    for (const played of playing) played.catch(() => undefined);
    return {usual, jobs: playing};
  }

  async #playBaseline(): Promise<Played> {
    const {keys, isStrict} = this.plan;
    const {size} = this.jobs[0]!;
    const inOwnSize =
      size && (await this.#playDefault(undefined, () => ({faults: [], choices: []})));
    const original = inOwnSize ? new Baseline(inOwnSize.viewing) : undefined;
    return this.#playDefault(size, viewing => {
      const faults = judge(viewing, {original, keys: keys.in(this.#defaultLocale), isStrict});
      return {faults, choices: chooseRows(viewing, faults)};
    });
  }

  /** With rows, the project's own variables are what its author has seen. It may need a row to run at all. */
  #playDefault(size: string | undefined, judge: JobPlan['judge']): Promise<Played> {
    const {project, ...first} = this.jobs[0]!;
    const {selection} = this.plan;
    const locale = this.#defaultLocale;
    const play = (job: Job): Promise<Played> =>
      this.#play(job, undefined, {
        isEnough: video => covers(video, selection),
        select: video => (this.#usual = {video, range: selectFrames(video, selection)}).range,
        judge,
      });
    return play({project, locale, size}).catch((error: unknown) => {
      if (!first.row || isOfTheRun(error)) throw error;
      return play({...first, project, locale, size});
    });
  }

  #playBeside(job: Job): Promise<Played> {
    const {selection, keys, isStrict} = this.plan;
    const usual = this.#baseline.then(({played}) => played.viewing);
    usual.catch(() => undefined);
    return this.#play(job, job, {
      usual,
      isEnough: video =>
        selection.range
          ? video.scenes.length >= this.#usual!.video.scenes.length
          : covers(video, selection),
      select: video => (selection.range ? this.#sameRange(video) : selectFrames(video, selection)),
      judge: async viewing => {
        const {played, baseline} = await this.#baseline;
        const faults = judge(viewing, {baseline, keys: keys.in(job.locale), isStrict});
        // Five hundred rows would show the same five hundred times.
        const onlyFaults = (job.row ?? 1) > 1 || this.#isDefault(job);
        return {faults, choices: chooseBeside(played, viewing, faults, onlyFaults)};
      },
    });
  }

  /** The same part of the same scenes as in the default locale, whose seconds `--range` gives. */
  #sameRange(video: MeasuredVideo): FrameRange {
    const {video: usual, range} = this.#usual!;
    const [from, to] = [range.from, range.from + range.frames - 1].map(frame =>
      sameMoment(frame, sceneSpansOf(usual), sceneSpansOf(video)),
    );
    return {from: from!, frames: to! - from! + 1};
  }

  async #play(
    job: Job,
    counted: Job | undefined,
    plan: Omit<JobPlan, 'keys' | 'onMeasuring' | 'onPlaying'>,
  ): Promise<Played> {
    const {limit, keys, onProgress} = this.plan;
    const project = job.project.name;
    const onPlaying = (share: number): void => {
      this.#shares.set(counted, Math.max(share, this.#shares.get(counted) ?? 0));
      this.#tellProgress(project);
    };
    const onMeasuring = (done: number, total: number): void => {
      if (!this.#usual && !counted) onProgress({project, done, total, unit: 'scenes measured'});
      else onPlaying(0);
    };
    const permit = limit.permit();
    await permit.acquire();
    try {
      return await playJob(this.run, job, {...plan, keys, onMeasuring, onPlaying});
    } finally {
      permit.release();
      onPlaying(1);
    }
  }

  /** Every play counts as long as the default locale's, so that the total is known from the start. */
  #tellProgress(project: string): void {
    if (!this.#usual) return;
    const {frames} = this.#usual.range;
    const plays = 1 + this.jobs.filter(job => !this.#isDefault(job) || job.row).length;
    const done = [...this.#shares.values()].reduce((sum, share) => sum + share, 0);
    const total = plays * frames;
    this.plan.onProgress({project, done: Math.floor(done * frames), total, unit: 'frames'});
  }

  #isDefault({locale}: Job): boolean {
    return locale === this.#defaultLocale;
  }
}

/** True for what is wrong with the machine or the flags, and not with one job. */
function isOfTheRun(error: unknown): boolean {
  if (!isBacklotError(error)) return false;
  return ['ERR_NO_BROWSER', 'ERR_INVALID_OPTION'].includes(error.code) || error.reason === 'range';
}
