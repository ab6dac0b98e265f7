// Plays one job, and gives what its page saw, with the dictionary's keys.
import type {Finding} from '../../runtime/findings.js';
import type {Appearance, Still} from '../../runtime/render/review/types.js';
import {JobFindings} from '../findings/job-findings.js';
import {withJobTools} from '../render/run/job-tools.js';
import type {Job} from '../render/run/jobs.js';
import {planVideo} from '../render/plan/plan.js';
import type {Run} from '../render/run/run.js';
import {selectFrames, wholeVideo} from '../render/plan/segments.js';
import type {KeyedText, TextKeys} from './text-keys.js';

export interface SeenText extends Appearance {
  entry?: KeyedText;
}

export interface Viewing {
  job: Job;
  fps: number;
  width: number;
  height: number;
  scenes: string[];
  texts: SeenText[];
  stills: Still[];
  /** Those that a render would have too. */
  findings: Finding[];
}

export function viewJob(run: Run, job: Job, keys: TextKeys, onBeat: () => void): Promise<Viewing> {
  const findings = new JobFindings({project: job.project.name, locale: job.locale});
  return withJobTools(run, job, findings, async (tools, worker) => {
    const plan = await planVideo({...tools, onPlanning: onBeat}, worker);
    tools.noteFindings(plan.findings, plan.uncachedReads);
    const {appearances, stills} = await worker.attempt(async getPage => {
      const {page} = await getPage();
      const [answer, found] = await page.call(
        'review',
        {...wholeVideo(plan), ...selectFrames(plan, {})},
        {onBeat},
      );
      const used = tools.checkAssets([...plan.inputs, ...page.inputsOf(answer).names]);
      tools.noteFindings(
        [...found, ...run.assets.unlocked(used, job.locale)],
        answer.uncachedReads,
      );
      return answer;
    });
    const texts = appearances.map(text => ({
      ...text,
      entry: text.isPassing ? undefined : keys.find(text.text, text.scene),
    }));
    const {fps, width, height} = plan;
    const scenes = plan.scenes.map(({name}) => name);
    return {job, fps, width, height, scenes, texts, stills, findings: findings.list()};
  });
}
