// Renders the jobs of one run side by side, and decides which of their files are kept.
import {isBacklotError, serializeError} from '../../runtime/errors.js';
import type {FindingDraft} from '../../runtime/findings.js';
import type {Subtitle} from '../../runtime/subtitles/types.js';
import {JobFindings} from '../findings/job-findings.js';
import {unreadColumns} from '../findings/unread-columns.js';
import {checkColumns, columnsOf, eachProjectFirst, unmatchedCells} from '../rows/column-check.js';
import {findFfmpeg} from './draw/find-ffmpeg.js';
import {Meter} from './explain/meter.js';
import type {ResolvedRenderOptions} from './options.js';
import {Output} from './output/output.js';
import {outputPaths} from './output/output-paths.js';
import {commitWithSubtitles} from './output/subtitle-files.js';
import {WholeVideos} from './output/whole-videos.js';
import {defaultPageCount, PageLimit} from './pages/page-limit.js';
import {renderVideo, type Rendered, type Shared} from './pipeline.js';
import {nameOf, shardOf, type Job} from './run/jobs.js';
import {withOpenJob} from './run/open-job.js';
import type {Run} from './run/run.js';
import {openSegmentStore} from './store/segment-store.js';
import {TeamSegments} from './store/team-segments.js';
import type {JobReport, RenderEvents, Video} from './types.js';

export type Emit = <Name extends keyof RenderEvents>(name: Name, event: RenderEvents[Name]) => void;

/** A job's file is partial until it has a report. */
interface Attempt {
  job: Job;
  output: Output;
  findings: JobFindings;
  video?: Video;
  subtitles?: Subtitle[];
  hasRunEveryScene?: boolean;
  onCommitted?: () => void;
  failure?: unknown;
  report?: JobReport;
}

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
    {...options, format, out: run.workspace.outPath(options.out, 'output')},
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
  const ffmpeg =
    encoder === 'ffmpeg'
      ? await findFfmpeg(format as 'mp4' | 'webm', run.workspace.folder)
      : undefined;
  const {context} = run.server;
  const warn = (message: string): void => emit('warning', message);
  const farm = options.queue
    ? await (
        await import('./farm/farm.js')
      ).Farm.open(run, {
        url: options.queue,
        ffmpeg,
        isFresh: !!options.fresh,
        warn,
        onFailure: error => controller.abort(error),
      })
    : undefined;
  const local = openSegmentStore(context);
  const team = context.shared?.team.isInReach
    ? new TeamSegments(context.shared.team, local)
    : undefined;
  const limit = new PageLimit(options.workers ?? defaultPageCount());
  const shared = {stores: {local, team, underWay: new Map()}, farm, ffmpeg, limit};

  const variables = new Set<string>();
  const columns = columnsOf(run.jobs.map(job => job.variables));
  const unplayed = new Set(run.jobs.map(job => job.project));
  const unread = ({job}: Attempt): FindingDraft[] =>
    unreadColumns(unmatchedCells(job.variables, variables), variables);
  const held: Attempt[] = [];
  const conclude = (attempt: Attempt): void =>
    emit('job', (attempt.report = judge(attempt, emit, options)));

  function onEnded(attempt: Attempt, variableNames: string[]): void {
    if (run.signal.aborted) return;
    // Without a browser every job would fail, so that is said once.
    if (isBacklotError(attempt.failure, 'ERR_NO_BROWSER')) throw attempt.failure;
    if (!attempt.video) return conclude(attempt);
    for (const name of variableNames) variables.add(name);
    // The scenes after a range may read any column.
    if (!attempt.hasRunEveryScene) for (const column of columns) variables.add(column);
    held.push(attempt);
    unplayed.delete(attempt.job.project);
    if (checkColumns({columns, variables, hasEveryProjectPlayed: !unplayed.size}) === 'undecided')
      return;
    // A later job may yet read the column, so --strict cannot judge this one before the end.
    for (const ready of held.splice(0))
      if (!options.strict || !unread(ready).length) conclude(ready);
  }

  const cleanUp = (): void => (attempts.forEach(({output}) => output.discard()), local.close());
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
): Promise<string[]> {
  const {job, output, findings} = attempt;
  const permit = shared.limit.permit();
  await permit.acquire();
  const startedAt = Date.now();
  const meter = new Meter({
    onPlanning: progress => emit('planning', {...nameOf(job), ...progress}),
    onProgress: progress => emit('progress', {...nameOf(job), ...progress}),
  });

  function render(): Promise<Rendered> {
    run.signal.throwIfAborted();
    const triedAt = Date.now();
    return withOpenJob(run, job, findings, open => {
      meter.seconds.start += (Date.now() - triedAt) / 1000;
      // Only now is the browser known to work, so one that does not leaves no folder behind.
      output.open();
      return renderVideo(open, options, shared, {output, permit, meter});
    });
  }

  async function renderInSoftware(error: unknown): Promise<Rendered> {
    if (!isBacklotError(error) || error.reason !== 'hardware-encoder') throw error;
    emit('warning', `${error.message} The software encoder takes its place.`);
    // For the jobs that follow too.
    run.pageJob = {...run.pageJob, output: {...options.output, encoder: 'webcodecs'}};
    await permit.acquire(true);
    return render();
  }

  try {
    const {variableNames, subtitles, isWhole, hasRunEveryScene, ...video} =
      await render().catch(renderInSoftware);
    const wholeVideos = new WholeVideos(shared.stores.local);
    attempt.video = {...video, seconds: (Date.now() - startedAt) / 1000};
    if (isWhole) attempt.onCommitted = () => wholeVideos.add(output.path);
    else if (await wholeVideos.has(output.path)) attempt.video.replacedWholeVideo = true;
    Object.assign(attempt, {subtitles, hasRunEveryScene});
    return variableNames;
  } catch (error) {
    attempt.failure = error;
    return [];
  } finally {
    permit.release();
  }
}

/** Gives the files their names, or removes them. */
function judge(attempt: Attempt, emit: Emit, {strict, verify}: ResolvedRenderOptions): JobReport {
  const {job, output, findings, video, failure} = attempt;
  const name = nameOf(job);
  try {
    if (!video) throw failure;
    // A clock may be meant.
    if (strict) findings.checkNone(verify ? [] : ['NOT_REPEATABLE']);
    const subtitles = commitWithSubtitles(output, attempt.subtitles!, message =>
      emit('warning', message),
    );
    attempt.onCommitted?.();
    return {...name, ok: true, path: output.path, subtitles, ...video, findings: findings.list()};
  } catch (cause) {
    output.discard();
    const {code, reason, message} = serializeError(cause);
    const error = {code, ...(reason && {reason}), message};
    return {...name, ok: false, error, findings: findings.list()};
  }
}
