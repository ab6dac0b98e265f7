// What the steps of one job work with.
import {setMaxListeners} from 'node:events';
import {messageOf} from '../../../runtime/errors.js';
import type {FindingDraft} from '../../../runtime/findings.js';
import type {OutputSettings} from '../../../runtime/render/protocol.js';
import type {JobFindings} from '../../findings/job-findings.js';
import type {UsedEntry} from '../../lock/update.js';
import {textLocaleOf} from '../../translate/locale-tags.js';
import {hashOf} from '../hash.js';
import type {Job} from './jobs.js';
import {Worker} from '../pages/worker.js';
import type {PageLimit} from '../pages/page-limit.js';
import type {CompiledProject} from '../project/project-server.js';
import {Inputs, subjectsOf, type InputName} from '../plan/inputs.js';
import type {ResultStore} from '../store/segment-store.js';
import type {TeamResults} from '../store/team-segments.js';
import type {Run} from './run.js';

export interface JobTools {
  job: Job;
  project: CompiledProject;
  /** Covers the machine, the packages and the settings: what every result of the job depends on. */
  baseKey: string;
  inputs: Inputs;
  /** Absent when nothing is kept. */
  results?: ResultStore;
  isFresh: boolean;
  /** The modules that an earlier try of this job found to have state. */
  lateState?: string[];
  signal: AbortSignal;
  /** Stops all of the job's workers. */
  abort: (reason: unknown) => void;
  createWorker: () => Worker;
  onPlanning?: () => void;
  noteFindings(findings: FindingDraft[], uncachedReads?: string[]): void;
  areIntact(inputs: InputName[]): Promise<boolean>;
  /** Throws if `--frozen` is breached. */
  checkAssets(inputs: InputName[]): UsedEntry[];
}

export interface DrawTools extends JobTools {
  results: ResultStore;
  /** Absent without `cache.remote`. */
  team?: TeamResults;
  output: OutputSettings;
  ffmpeg?: {path: string; version: string};
}

export interface RenderTools extends DrawTools {
  slots: PageLimit;
  onProgress(done: number, total: number): void;
}

/** Runs `work` with a job's tools and its first worker, and leaves no page open. */
export async function withJobTools<T>(
  run: Run,
  job: Job,
  findings: JobFindings,
  work: (tools: JobTools, worker: Worker) => Promise<T>,
): Promise<T> {
  let worker: Worker | undefined;
  try {
    const tools = await createJobTools(run, job, findings);
    return await work(tools, (worker = tools.createWorker()));
  } catch (error) {
    throw run.assets.violationIn([messageOf(error), ...messagesOf(findings)]) ?? error;
  } finally {
    await worker?.close();
  }
}

export async function createJobTools(run: Run, job: Job, findings: JobFindings): Promise<JobTools> {
  const {server, assets, browser, pageJob} = run;
  const controller = new AbortController();
  const abort = (reason: unknown): void => controller.abort(reason);
  const signal = AbortSignal.any([run.signal, controller.signal]);
  // Each of its segments may be waiting on it.
  setMaxListeners(0, signal);

  function noteFindings(found: FindingDraft[], uncachedReads: string[] = []): void {
    found.forEach(findings.report);
    for (const asset of uncachedReads)
      findings.report({
        code: 'CACHE_MISS',
        message: `cached gave null for ${asset}. Write "yield cache(url)" before it.`,
      });
  }

  const project = await server.compile(job.project, job.locale);
  const {pageServer} = server;
  noteFindings(project.warnings);
  const {variables, areVariablesText} = job;
  const createWorker = (): Worker =>
    new Worker(browser, {
      project,
      job: {...pageJob, variables, areVariablesText, textLocale: textLocaleOf(job.locale)},
      server: pageServer,
      patience: run.patience,
      isDownloading: assets.isDownloading,
      signal,
      onFailure: noteFindings,
    });
  const {capture, ignoreParams} = pageServer.options;
  const {output, fps, scale, ignoreErrors} = pageJob;
  const surroundings = [
    await run.environment,
    capture,
    ignoreParams,
    new URL(project.urls.page).pathname,
  ];
  return {
    job,
    project,
    baseKey: hashOf([
      surroundings,
      project.packages,
      [fps, scale, ignoreErrors],
      output?.format,
      output?.transparent,
    ]),
    inputs: new Inputs(job, server.context.store, pageServer, assets.lock),
    isFresh: true,
    signal,
    abort,
    createWorker,
    noteFindings,
    areIntact: inputs => assets.areIntact(inputs),
    checkAssets(inputs) {
      noteFindings(
        server.warningsAbout([...subjectsOf('asset', inputs), ...subjectsOf('captured', inputs)]),
      );
      const violation = assets.violationIn(messagesOf(findings));
      if (violation) throw violation;
      const entries = assets.entriesOf(inputs, project.assetIds);
      assets.checkFrozen(entries, job.locale);
      return entries;
    },
  };
}

function messagesOf(findings: JobFindings): string[] {
  return findings.list().map(({message}) => message);
}
