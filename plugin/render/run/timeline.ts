// Plans the timeline of a locale that is dubbed or shares the default locale's, before any page measures it.
import {backlotError, isBacklotError} from '../../../runtime/errors.js';
import type {SceneRun} from '../../../runtime/motion-canvas/scene-timing.js';
import type {TimelinePlan} from '../../../runtime/render/timing/timeline-plan.js';
import type {Timing} from '../../../runtime/scene/narration.js';
import {isDubbedIn} from '../../narration/page-narration.js';
import {StartOver, type JobPage} from '../pages/job-page.js';
import type {ProjectPage} from '../pages/project-page.js';
import type {InputName} from '../store/inputs.js';
import type {Job} from './jobs.js';
import type {Run} from './run.js';

interface WithInputs<Value> {
  value: Value;
  /** What the pages have read for it. */
  inputs: InputName[];
}

/** Gives a page of the job in that locale, whose findings are not reported. */
type OpenPage = (job: Job) => Promise<JobPage>;

/** By project, row and size. Every locale of a run is planned against the same. */
const references = new WeakMap<Run['server'], Map<string, Promise<WithInputs<SceneRun[]>>>>();

export function timingOf({timing, server}: Run): Timing {
  return timing ?? server.context.options.speech.timing ?? 'own';
}

/** Undefined for a job that keeps its own timeline and sound. */
export async function planTimelineOf(
  run: Run,
  job: Job,
  openPage: OpenPage,
): Promise<WithInputs<TimelinePlan> | undefined> {
  const {context} = run.server;
  const timing = timingOf(run);
  const isShared = timing === 'shared' && job.locale !== context.dictionaries.defaultLocale;
  if (!isShared && !isDubbedIn(context, job.project.path, job.locale)) return undefined;
  const reference = await referenceOf(run, job, openPage);
  const {value, inputs} = await inPage(run, await openPage(job), async page => {
    const [plan] = await page.call('retime', {reference: reference.value, timing});
    return plan;
  });
  return {value, inputs: [...reference.inputs, ...inputs]};
}

function referenceOf(run: Run, job: Job, openPage: OpenPage): Promise<WithInputs<SceneRun[]>> {
  const known = references.get(run.server) ?? new Map<string, Promise<WithInputs<SceneRun[]>>>();
  references.set(run.server, known);
  const key = JSON.stringify([job.project.name, job.row, job.size]);
  const locale = run.server.context.dictionaries.defaultLocale;

  async function measure(): Promise<WithInputs<SceneRun[]>> {
    try {
      return await inPage(run, await openPage({...job, locale}), async page => {
        const [{runs, mustReload}] = await page.call('survey', {});
        if (mustReload) throw new StartOver();
        return runs;
      });
    } catch (error) {
      if (!isBacklotError(error) || run.signal.aborted) throw error;
      throw backlotError(
        error.code,
        `Its timing follows ${locale}, which failed: ${error.message}`,
        error,
      );
    }
  }
  if (!known.has(key)) known.set(key, measure());
  return known.get(key)!;
}

function inPage<Value>(
  run: Run,
  jobPage: JobPage,
  work: (page: ProjectPage) => Promise<Value>,
): Promise<WithInputs<Value>> {
  return jobPage
    .use(async page => {
      const value = await work(page);
      const {names: inputs} = await page.readsOf([...page.outline.scenes.keys()]);
      if (!(await run.assets.areIntact(inputs))) throw new StartOver();
      return {value, inputs};
    })
    .finally(() => jobPage.close());
}
