import {describeCount} from '../../runtime/units.js';
import {createPrinter} from '../findings/job-findings.js';
import {createRenderer, type Renderer, type RenderProgress} from '../render-api.js';
import {labelOf} from '../render/run/jobs.js';
import type {Progress} from './progress.js';

const PLANNING = {measure: ' scenes measured', seek: ' frames passed', compare: ' frames compared'};
// Milliseconds since a frame was drawn.
const PLANNING_SHOWS_AFTER = 1500;

/** A renderer whose progress, findings and warnings are shown. */
export function createWatchedRenderer(progress: Progress, isOnFarm: boolean): Renderer {
  const printFindings = createPrinter(line => progress.log(line));
  const renderer = createRenderer();
  renderer.on('warning', progress.warnOnce);
  renderer.on('finding', finding => printFindings([finding]));
  // On a farm many videos are under way at once, so the bar is of them all.
  const jobs = new Map<string, RenderProgress>();
  const sum = {done: 0, total: 0};
  let drewAt = 0;
  renderer.on('planning', event => {
    // One page may plan while another draws, and there is one line.
    if (Date.now() - drewAt > PLANNING_SHOWS_AFTER)
      progress.update(labelOf(event), event.done, event.total, PLANNING[event.step]);
  });
  renderer.on('progress', event => {
    const label = labelOf(event);
    drewAt = Date.now();
    if (!isOnFarm) return progress.update(label, event.done, event.total, ' frames');
    for (const name of ['done', 'total'] as const)
      sum[name] += event[name] - (jobs.get(label)?.[name] ?? 0);
    jobs.set(label, event);
    progress.update(describeCount(jobs.size, 'video'), sum.done, sum.total, ' frames');
  });
  return renderer;
}
