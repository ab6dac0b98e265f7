// Plays a job without encoding it, to learn which assets it uses.
import type {JobFindings} from '../../findings/job-findings.js';
import type {UsedEntry} from '../../lock/update.js';
import {withJobTools} from '../run/job-tools.js';
import type {Job} from '../run/jobs.js';
import {planVideo} from '../plan/plan.js';
import type {Run} from '../run/run.js';
import {wholeVideo} from '../plan/segments.js';

export function findAssets(
  run: Run,
  job: Job,
  findings: JobFindings,
  onBeat: () => void,
): Promise<UsedEntry[]> {
  const {assets, options} = run.server.context;
  return withJobTools(run, job, findings, async (tools, worker) => {
    const plan = await planVideo({...tools, onPlanning: onBeat}, worker);
    const inputs = [...plan.inputs];
    tools.noteFindings(plan.findings, plan.uncachedReads);
    // Nodes load their fonts and pictures only as they are drawn.
    if (options.cache.capture) {
      await worker.attempt(async getPage => {
        const {page} = await getPage();
        const [answer, found] = await page.call('draw', wholeVideo(plan), {onBeat});
        tools.noteFindings(found, answer?.uncachedReads);
        return answer && inputs.push(...page.inputsOf(answer).names);
      });
    }
    return Promise.all(
      tools.checkAssets(inputs).map(async entry => ({...entry, ...(await assets.withHash(entry))})),
    );
  });
}
