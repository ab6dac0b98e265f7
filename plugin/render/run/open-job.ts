// A job with its project compiled: where its pages come from, and what its assets are held to.
import {setMaxListeners} from 'node:events';
import {messageOf} from '../../../runtime/errors.js';
import type {FindingDraft} from '../../../runtime/findings.js';
import type {PageJob} from '../../../runtime/render/protocol.js';
import type {TimelinePlan} from '../../../runtime/render/timing/timeline-plan.js';
import {JobFindings} from '../../findings/job-findings.js';
import type {UsedEntry} from '../../lock/update.js';
import {textLocaleOf} from '../../translate/locale-tags.js';
import {hashOf} from '../hash.js';
import {JobPage} from '../pages/job-page.js';
import type {MeasuredScene, MeasuredVideo} from '../plan/measure.js';
import {hashDictionaries, sourcesOf, TIMELINE, type SceneSources} from '../plan/scene-sources.js';
import type {CompiledProject} from '../project/project-server.js';
import {Inputs, subjectsOf, type InputName} from '../store/inputs.js';
import type {Job} from './jobs.js';
import type {Run} from './run.js';
import {planTimelineOf} from './timeline.js';

export class OpenJob {
  readonly inputs: Inputs;
  readonly signal: AbortSignal;
  /** Every page that is opened from now on keeps to it. */
  timeline?: TimelinePlan;
  #timelineInputs: InputName[] = [];
  readonly #controller = new AbortController();
  readonly #pages: JobPage[] = [];

  private constructor(
    readonly run: Run,
    readonly job: Job,
    readonly project: CompiledProject,
    /** Covers the browser, the machine's fonts and our own code. */
    readonly machineKey: string,
    private readonly findings: JobFindings,
  ) {
    const {server, assets} = run;
    this.inputs = new Inputs(job, server.context.store, server.pageServer, assets.lock);
    this.signal = AbortSignal.any([run.signal, this.#controller.signal]);
    // Each of its segments may be waiting on it.
    setMaxListeners(0, this.signal);
    this.report(project.warnings);
  }

  static async open(run: Run, job: Job, findings: JobFindings): Promise<OpenJob> {
    const project = await run.server.compile(job.project, job.locale);
    return new OpenJob(
      run,
      job,
      project,
      hashOf([await run.environment, project.renderer]),
      findings,
    );
  }

  async planTimeline(): Promise<void> {
    const planned = await planTimelineOf(this.run, this.job, async job =>
      (
        await OpenJob.open(this.run, job, new JobFindings({...job, project: job.project.name}))
      ).createPage(),
    );
    [this.timeline, this.#timelineInputs] = [planned?.value, planned?.inputs ?? []];
    this.report(this.timeline?.findings ?? []);
  }

  /** Stops all of its pages. */
  readonly abort = (reason: unknown): void => this.#controller.abort(reason);

  readonly createPage = (): JobPage => {
    const {browser, pageJob, server, assets} = this.run;
    const {variables, areVariablesText, locale, size} = this.job;
    const page = new JobPage(browser, {
      project: this.project,
      job: {
        ...pageJob,
        variables,
        areVariablesText,
        size: size?.split('x').map(Number) as PageJob['size'],
        textLocale: textLocaleOf(locale),
        timeline: this.timeline,
      },
      server: server.pageServer,
      isDownloading: assets.isDownloading,
      signal: this.signal,
      onFailure: this.report,
    });
    this.#pages.push(page);
    return page;
  };

  sourcesOf({module, firstFrame}: MeasuredScene, {narration}: MeasuredVideo): SceneSources {
    const {code, files} = sourcesOf(this.project, module);
    // With these, what a scene shows depends on the scenes before it.
    if (narration.length || this.timeline)
      code[TIMELINE] = hashOf([firstFrame, narration, this.timeline?.scenes]);
    const flags = {'--size': this.job.size, '--motion-blur': this.run.pageJob.motionBlur};
    for (const [flag, value] of Object.entries(flags)) if (value) code[flag] = String(value);
    return {
      code,
      files,
      dictionaries: hashDictionaries(this.run.server.context.dictionaries, this.job.locale),
    };
  }

  readonly report = (found: FindingDraft[], uncachedReads: string[] = []): void => {
    found.forEach(this.findings.report);
    for (const asset of uncachedReads)
      this.findings.report({
        code: 'CACHE_MISS',
        message: `cached gave null for ${asset}. Write "yield cache(url)" before it.`,
      });
  };

  readonly areIntact = (inputs: InputName[]): Promise<boolean> => this.run.assets.areIntact(inputs);

  /** Throws if `--frozen` is breached. */
  checkAssets(read: InputName[]): UsedEntry[] {
    const inputs = [...read, ...this.#timelineInputs];
    const {server, assets} = this.run;
    this.report(
      server.warningsAbout([...subjectsOf('asset', inputs), ...subjectsOf('captured', inputs)]),
    );
    const violation = assets.violationIn(messagesOf(this.findings));
    if (violation) throw violation;
    const entries = assets.entriesOf(inputs, this.project.assetIds);
    assets.checkFrozen(entries, this.job.locale);
    return entries;
  }

  /** The same, and reports those that the lock file lacks. */
  checkLocked(inputs: InputName[]): void {
    this.report(this.run.assets.unlocked(this.checkAssets(inputs), this.job.locale));
  }

  async close(): Promise<void> {
    await Promise.all(this.#pages.map(page => page.close()));
  }
}

/** Leaves no page open. */
export async function withOpenJob<T>(
  run: Run,
  job: Job,
  findings: JobFindings,
  work: (open: OpenJob) => Promise<T>,
): Promise<T> {
  let open: OpenJob | undefined;
  try {
    open = await OpenJob.open(run, job, findings);
    await open.planTimeline();
    return await work(open);
  } catch (error) {
    open?.abort(error);
    throw run.assets.violationIn([messageOf(error), ...messagesOf(findings)]) ?? error;
  } finally {
    await open?.close();
  }
}

function messagesOf(findings: JobFindings): string[] {
  return findings.list().map(({message}) => message);
}
