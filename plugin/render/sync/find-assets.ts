// Plays a job without encoding it, to learn which assets it uses.
import type {JobFindings} from '../../findings/job-findings.js';
import type {UsedEntry} from '../../lock/update.js';
import {withOpenJob} from '../run/open-job.js';
import type {Job} from '../run/jobs.js';
import {allFindingsOf, measureVideo} from '../plan/measure.js';
import type {Run} from '../run/run.js';
import {selectFrames, stretchOf} from '../plan/segments.js';

export function findAssets(
  run: Run,
  job: Job,
  findings: JobFindings,
  onBeat: () => void,
): Promise<UsedEntry[]> {
  const {assets, options} = run.server.context;
  return withOpenJob(run, job, findings, async open => {
    const jobPage = open.createPage();
    const video = await measureVideo(jobPage, {areIntact: open.areIntact, onProgress: onBeat});
    open.report(allFindingsOf(video));
    const {names, uncachedReads} = await jobPage.use(async page => {
      // Nodes load their fonts and pictures only as they are drawn.
      if (options.cache.capture) {
        const whole = stretchOf(video, selectFrames(video, {range: [0, null]}));
        open.report((await page.call('play', whole, {onBeat}))[1]);
      }
      return page.readsOf([...video.scenes.keys()]);
    });
    open.report([], uncachedReads);
    return Promise.all(
      open
        .checkAssets([...video.inputs, ...names])
        .map(async entry => ({...entry, ...(await assets.withHash(entry))})),
    );
  });
}
