// Plays one job, and gives what its page saw, with the dictionary's keys.
import type {Finding} from '../../runtime/findings.js';
import type {Appearance, Still} from '../../runtime/render/review/types.js';
import {JobFindings} from '../findings/job-findings.js';
import {withOpenJob} from '../render/run/open-job.js';
import type {Job} from '../render/run/jobs.js';
import {allFindingsOf, measureVideo} from '../render/plan/measure.js';
import type {Run} from '../render/run/run.js';
import {selectFrames, stretchOf} from '../render/plan/segments.js';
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
  return withOpenJob(run, job, findings, async open => {
    const jobPage = open.createPage();
    const video = await measureVideo(jobPage, {areIntact: open.areIntact, onProgress: onBeat});
    open.report(allFindingsOf(video));
    const {appearances, stills} = await jobPage.use(async page => {
      const stretch = stretchOf(video, selectFrames(video, {}));
      const [sighting, found] = await page.call('review', stretch, {onBeat});
      const {names, uncachedReads} = await page.readsOf([...video.scenes.keys()]);
      open.report(found, uncachedReads);
      open.checkLocked(names);
      return sighting;
    });
    const texts = appearances.map(text => ({
      ...text,
      entry: text.isPassing ? undefined : keys.find(text.text, text.scene),
    }));
    const {fps, width, height, sceneNames: scenes} = video;
    return {job, fps, width, height, scenes, texts, stills, findings: findings.list()};
  });
}
