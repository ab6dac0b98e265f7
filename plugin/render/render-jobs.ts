// Renders the jobs of one run side by side, and decides which of their files are kept.
import {isBacklotError, serializeError} from '../../runtime/errors.js';
import type {FindingDraft} from '../../runtime/findings.js';
import type {Subtitle} from '../../runtime/subtitles/types.js';
import {JobFindings} from '../findings/job-findings.js';
import {unreadColumns} from '../findings/unread-columns.js';
import {checkColumns, columnsOf, eachProjectFirst, unmatchedCells} from '../rows/column-check.js';
import type {SegmentTools} from './draw/draw-all.js';
import {findFfmpeg} from './draw/ffmpeg-encoder.js';
import {withJobTools} from './run/job-tools.js';
import {nameOf, shardOf, type Job} from './run/jobs.js';
import type {ResolvedRenderOptions} from './options.js';
import {Output} from './output/output.js';
import {outputPaths} from './output/output-paths.js';
import {defaultWorkers, PageLimit} from './pages/page-limit.js';
import {renderVideo} from './pipeline.js';
import {LateState} from './reuse/late-state.js';
import {openResults} from './store/segment-store.js';
import {TeamResults} from './store/team-segments.js';
import type {Run} from './run/run.js';
import {commitWithSubtitles} from './output/subtitle-files.js';
import type {JobReport, RenderEvents, Video} from './types.js';

export type Emit = <Name extends keyof RenderEvents>(name: Name, event: RenderEvents[Name]) => void;

/** A job's file is partial until it has a report. */
interface Attempt {
  job: Job;
  output: Output;
  findings: JobFindings;
  video?: Video;
  subtitles?: Subtitle[];
  failure?: unknown;
  report?: JobReport;
}

type Shared = Pick<SegmentTools, 'results' | 'team' | 'farm' | 'slots' | 'ffmpeg'>;

/** A failure ends only its own job. */
export async function renderJobs(
  given: Run,
  options: ResolvedRenderOptions,
  emit: Emit,
): Promise<JobReport[]> {
  const controller = new AbortController();
  const run = {...given, signal: AbortSignal.any([given.signal, controller.signal])};
  const {format, encoder} = options.output;
  const paths = outputPaths(
    run.jobs.map(job => ({...nameOf(job), variables: job.variables})),
    {...options, format},
  );
  const attempts: Attempt[] = shardOf([...run.jobs.entries()], options.shard).map(
    ([index, job]) => ({
      job,
      output: new Output(paths[index]!, format === 'png'),
      findings: new JobFindings({project: job.project.name, locale: job.locale}, finding =>
        emit('finding', finding),
      ),
    }),
  );
  const ffmpeg = encoder === 'ffmpeg' ? await findFfmpeg(format as 'mp4' | 'webm') : undefined;
  const {context} = run.server;
  const warn = (message: string): void => emit('warning', message);
  const farm = options.queue
    ? await (
        await import('./farm/farm.js')
      ).Farm.open(run, options.queue, {warn, onFailure: error => controller.abort(error)})
    : undefined;
  const results = openResults(context);
  const team = context.shared?.team.isInReach
    ? new TeamResults(context.shared.team, results)
    : undefined;
  const slots = new PageLimit(options.workers ?? defaultWorkers());
  const shared = {results, team, farm, ffmpeg, slots};

  const variables = new Set<string>();
  const columns = columnsOf(run.jobs.map(job => job.variables));
  const unplayed = new Set(run.jobs.map(job => job.project));
  const unread = ({job}: Attempt): FindingDraft[] =>
    unreadColumns(unmatchedCells(job.variables, variables), variables);
  const held: Attempt[] = [];
  const conclude = (attempt: Attempt): void =>
    emit('job', (attempt.report = judge(attempt, emit, options.strict)));

  function onEnded(attempt: Attempt, variableNames: string[]): void {
    if (run.signal.aborted) return;
    // Without a browser every job would fail, so that is said once.
    if (isBacklotError(attempt.failure, 'ERR_NO_BROWSER')) throw attempt.failure;
    if (!attempt.video) return conclude(attempt);
    for (const name of variableNames) variables.add(name);
    held.push(attempt);
    unplayed.delete(attempt.job.project);
    if (checkColumns({columns, variables, hasEveryProjectPlayed: !unplayed.size}) === 'undecided')
      return;
    // A later job may yet read the column, so --strict cannot judge this one before the end.
    for (const ready of held.splice(0))
      if (!options.strict || !unread(ready).length) conclude(ready);
  }

  const cleanUp = (): void => (attempts.forEach(({output}) => output.discard()), results.close());
  // No signal handler: this only runs if the host ends the process.
  process.once('exit', cleanUp);
  try {
    await Promise.all(
      eachProjectFirst(attempts, ({job}) => job.project).map(attempt =>
        renderJob(attempt, run, options, shared, emit)
          .then(variableNames => onEnded(attempt, variableNames))
          .catch((error: unknown) => controller.abort(error)),
      ),
    );
    run.signal.throwIfAborted();
    // A job that broke off may not have come to its variables.
    const areVariablesKnown = attempts.every(({video}) => video);
    return attempts.map(attempt => {
      if (areVariablesKnown) unread(attempt).forEach(attempt.findings.report);
      if (!attempt.report) conclude(attempt);
      return {...attempt.report!, findings: attempt.findings.list()};
    });
  } finally {
    await Promise.all([farm?.close(), team?.store.settled()]);
    process.off('exit', cleanUp);
    cleanUp();
  }
}

/** Gives the names of the job's variables. */
async function renderJob(
  attempt: Attempt,
  run: Run,
  options: ResolvedRenderOptions,
  shared: Shared,
  emit: Emit,
  lateState?: string[],
): Promise<string[]> {
  const {job, output, findings} = attempt;
  let release = await shared.slots.take();
  const onDrawn = (): void => (release?.(), (release = undefined));
  const startedAt = Date.now();
  try {
    run.signal.throwIfAborted();
    const {variableNames, subtitles, ...video} = await withJobTools(
      run,
      job,
      findings,
      async (jobTools, worker) => {
        // Only now is the browser known to work, so one that does not leaves no folder behind.
        output.open();
        const onProgress = (done: number, total: number): void =>
          emit('progress', {...nameOf(job), done, total});
        const tools = {
          ...jobTools,
          ...shared,
          output: options.output,
          isFresh: !!options.fresh,
          lateState,
          onProgress,
        };
        const {inputs, ...rendered} = await renderVideo(tools, worker, {
          selection: options,
          output,
          onDrawn,
        });
        tools.noteFindings(run.assets.unlocked(tools.checkAssets(inputs), job.locale));
        return rendered;
      },
    );
    attempt.video = {...video, seconds: (Date.now() - startedAt) / 1000};
    attempt.subtitles = subtitles;
    return variableNames;
  } catch (error) {
    onDrawn();
    if (error instanceof LateState)
      return await renderJob(attempt, run, options, shared, emit, error.statefulModules);
    attempt.failure = error;
    return [];
  } finally {
    onDrawn();
  }
}

/** Gives the files their names, or removes them. */
function judge(attempt: Attempt, emit: Emit, isStrict = false): JobReport {
  const {job, output, findings, video, failure} = attempt;
  const name = nameOf(job);
  try {
    if (!video) throw failure;
    if (isStrict) findings.checkNone();
    const subtitles = commitWithSubtitles(output, attempt.subtitles!, message =>
      emit('warning', message),
    );
    return {...name, ok: true, path: output.path, subtitles, ...video, findings: findings.list()};
  } catch (cause) {
    output.discard();
    const {code, message} = serializeError(cause);
    return {...name, ok: false, error: {code, message}, findings: findings.list()};
  }
}
