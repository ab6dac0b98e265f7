// Runs the jobs of one run side by side, and decides which of their files are kept.
import {isBacklotError, serializeError} from '../../runtime/errors.js';
import type {FindingDraft} from '../../runtime/findings.js';
import {JobFindings} from '../findings/job-findings.js';
import {unreadColumns} from '../findings/unread-columns.js';
import {checkColumns, columnsOf, eachProjectFirst, unmatchedCells} from '../rows/column-check.js';
import {Meter} from './explain/meter.js';
import type {Output} from './output/output.js';
import type {Permit} from './pages/page-limit.js';
import {nameOf, type Job} from './run/jobs.js';
import {withOpenJob, type OpenJob} from './run/open-job.js';
import type {Run} from './run/run.js';
import {openShared, type Shared, type SharedOptions} from './shared.js';
import type {Outcome, RenderEvents} from './types.js';

export type Emit = <Name extends keyof RenderEvents>(name: Name, event: RenderEvents[Name]) => void;

/** A job, and how its files are made. They are partial until it has an outcome. */
export interface Task<Result> {
  job: Job;
  outputs: Output[];
  make(open: OpenJob, tools: Tools): Promise<Made<Result>>;
}

export interface Tools extends Shared {
  /** It has been acquired, and is to be released as soon as no page needs it. */
  permit: Permit;
  meter: Meter;
  /** Opens the same job in another locale, whose findings count as this job's. */
  inLocale: <T>(locale: string, work: (open: OpenJob) => Promise<T>) => Promise<T>;
}

export interface Made<Result> {
  /** Those that the project declares, and those that its scenes read. */
  variableNames: string[];
  hasRunEveryScene: boolean;
  /** Gives the files their names. `seconds` is how long they took to make. */
  commit(seconds: number): Result;
}

interface TaskOptions extends SharedOptions {
  strict?: boolean;
  verify?: boolean;
}

interface Attempt<Result> extends Task<Result> {
  findings: JobFindings;
  made?: Made<Result> & {seconds: number};
  failure?: unknown;
  outcome?: Outcome<Result>;
}

/** A failure ends only its own job. */
export async function runTasks<Result>(
  given: Run,
  tasks: Task<Result>[],
  options: TaskOptions,
  {emit, onOutcome}: {emit: Emit; onOutcome?: (outcome: Outcome<Result>) => void},
): Promise<Outcome<Result>[]> {
  const controller = new AbortController();
  const run = {...given, signal: AbortSignal.any([given.signal, controller.signal])};
  const attempts = tasks.map((task): Attempt<Result> => {
    const {project, locale, size} = nameOf(task.job);
    const about = {project, locale, ...(size && {size})};
    return {...task, findings: new JobFindings(about, finding => emit('finding', finding))};
  });
  const shared = await openShared(run, options, {
    warn: message => emit('warning', message),
    onFailure: error => controller.abort(error),
  });

  const variables = new Set<string>();
  const columns = columnsOf(run.jobs.map(job => job.variables));
  const unplayed = new Set(run.jobs.map(job => job.project));
  const unread = ({job}: Attempt<Result>): FindingDraft[] =>
    unreadColumns(unmatchedCells(job.variables, variables), variables);
  const held: Attempt<Result>[] = [];
  function conclude(attempt: Attempt<Result>): void {
    attempt.outcome = judge(attempt, options);
    onOutcome?.(attempt.outcome);
  }

  function onEnded(attempt: Attempt<Result>): void {
    if (run.signal.aborted) return;
    // Without a browser every job would fail, so that is said once.
    if (isBacklotError(attempt.failure, 'ERR_NO_BROWSER')) throw attempt.failure;
    if (!attempt.made) return conclude(attempt);
    for (const name of attempt.made.variableNames) variables.add(name);
    // The scenes after a range may read any column.
    if (!attempt.made.hasRunEveryScene) for (const column of columns) variables.add(column);
    held.push(attempt);
    unplayed.delete(attempt.job.project);
    if (checkColumns({columns, variables, hasEveryProjectPlayed: !unplayed.size}) === 'undecided')
      return;
    // A later job may yet read the column, so --strict cannot judge this one before the end.
    for (const ready of held.splice(0))
      if (!options.strict || !unread(ready).length) conclude(ready);
  }

  const {local, team} = shared.stores;
  const cleanUp = (): void => (attempts.forEach(discard), local.close());
  // No signal handler: this only runs if the host ends the process.
  process.once('exit', cleanUp);
  try {
    await Promise.all(
      eachProjectFirst(attempts, ({job}) => job.project).map(attempt =>
        perform(attempt, run, shared, emit)
          .then(() => onEnded(attempt))
          .catch((error: unknown) => controller.abort(error)),
      ),
    );
    run.signal.throwIfAborted();
    // A job that broke off may not have come to its variables.
    const areVariablesKnown = attempts.every(({made}) => made);
    return attempts.map(attempt => {
      if (areVariablesKnown) unread(attempt).forEach(attempt.findings.report);
      if (!attempt.outcome) conclude(attempt);
      return {...attempt.outcome!, findings: attempt.findings.list()};
    });
  } finally {
    await Promise.all([shared.farm?.close(), team?.store.settled()]);
    process.off('exit', cleanUp);
    cleanUp();
  }
}

async function perform<Result>(
  attempt: Attempt<Result>,
  run: Run,
  shared: Shared,
  emit: Emit,
): Promise<void> {
  const {job, outputs, findings} = attempt;
  const permit = shared.limit.permit();
  await permit.acquire();
  const startedAt = Date.now();
  const meter = new Meter({
    onPlanning: progress => emit('planning', {...nameOf(job), ...progress}),
    onProgress: progress => emit('progress', {...nameOf(job), ...progress}),
  });
  const inLocale: Tools['inLocale'] = (locale, work) =>
    withOpenJob(run, {...job, locale}, findings.inLocale(locale), work);

  function make(): Promise<Made<Result>> {
    run.signal.throwIfAborted();
    const triedAt = Date.now();
    return withOpenJob(run, job, findings, open => {
      meter.seconds.start += (Date.now() - triedAt) / 1000;
      // Only now is the browser known to work, so one that does not leaves no folder behind.
      for (const output of outputs) output.open();
      return attempt.make(open, {...shared, permit, meter, inLocale});
    });
  }

  async function makeInSoftware(error: unknown): Promise<Made<Result>> {
    if (!isBacklotError(error) || error.reason !== 'hardware-encoder') throw error;
    shared.warn(`${error.message} The software encoder takes its place.`);
    // For the jobs that follow too.
    run.pageJob = {...run.pageJob, output: {...run.pageJob.output!, encoder: 'webcodecs'}};
    await permit.acquire(true);
    return make();
  }

  try {
    const made = await make().catch(makeInSoftware);
    attempt.made = {...made, seconds: (Date.now() - startedAt) / 1000};
  } catch (error) {
    attempt.failure = error;
  } finally {
    permit.release();
  }
}

/** Gives the files their names, or removes them. */
function judge<Result>(attempt: Attempt<Result>, {strict, verify}: TaskOptions): Outcome<Result> {
  const {job, findings, made, failure} = attempt;
  const name = nameOf(job);
  try {
    if (!made) throw failure;
    // A clock may be meant.
    if (strict) findings.checkNone(verify ? [] : ['NOT_REPEATABLE']);
    return {...name, ok: true, ...made.commit(made.seconds), findings: findings.list()};
  } catch (cause) {
    discard(attempt);
    const {code, reason, message} = serializeError(cause);
    const error = {code, ...(reason && {reason}), message};
    return {...name, ok: false, error, findings: findings.list()};
  }
}

function discard({outputs}: {outputs: Output[]}): void {
  for (const output of outputs) output.discard();
}
