import type {CAC} from 'cac';
import {describeCount} from '../../runtime/units.js';
import {createPrinter} from '../findings/job-findings.js';
import {createRenderer, type RenderProgress} from '../render-api.js';
import {labelOf} from '../render/run/jobs.js';
import {renderSchema} from '../render/options.js';
import {Progress} from './progress.js';
import {summaryOf} from './render-summary.js';
import {
  parseFlags,
  printJson,
  STRICT_FLAG,
  takeOverProcess,
  withPairs,
  withRunFlags,
  type Flags,
} from './run-flags.js';

const PLANNING = {measure: ' scenes measured', seek: ' frames passed', compare: ' frames compared'};
// Milliseconds since a frame was drawn.
const PLANNING_SHOWS_AFTER = 1500;

export function addRenderCommand(cli: CAC): void {
  const command = cli
    .command('render', 'Render videos, with no display')
    .option('--locale <locales>', '"all", or a list such as en,de (default: the active locale)')
    .option('--project <names>', 'The projects to render (default: all)')
    .option('--scene <name>', 'Only this scene')
    .option(
      '--out <path>',
      'A folder, or a pattern such as out/{locale}/{name}.mp4 (default: output)',
    )
    .option('--format <format>', 'mp4, webm, gif or png (default: mp4)')
    .option('--quality <level>', 'low, medium, high or best (default: high)')
    .option('--encoder <name>', 'auto, webcodecs or ffmpeg (default: auto)')
    .option('--transparent', "Leave the project's background out, for webm and png")
    .option('--loudness <LUFS>', 'Normalise the sound, as in -16 (default: as it is mixed)')
    .option('--fps <number>', "Frames per second (default: the project's)")
    .option('--scale <factor>', "A factor on the project's size (default: the project's)")
    .option('--range <from-to>', "Seconds, as in 2-5.5 (default: the project's)")
    .option('--workers <count>', 'How many pages draw at once (default: by cores and memory)')
    .option('--fresh', 'Draw everything, and reuse no segment')
    .option('--verify', 'Compare every frame before reusing a segment, not a sample')
    .option('--explain', 'Say what was reused, why the rest was drawn, and where the time went')
    .option('--queue <url>', 'Have workers draw, through this Redis')
    .option('--shard <n/total>', 'Take only every total-th job, from the nth on');

  withRunFlags(command.option(...STRICT_FLAG)).action(async (flags: Flags) => {
    const options = parseFlags(renderSchema, flags, withPairs);
    const signal = takeOverProcess(flags);
    const progress = new Progress();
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
      if (!options.queue) return progress.update(label, event.done, event.total, ' frames');
      for (const name of ['done', 'total'] as const)
        sum[name] += event[name] - (jobs.get(label)?.[name] ?? 0);
      jobs.set(label, event);
      progress.update(describeCount(jobs.size, 'video'), sum.done, sum.total, ' frames');
    });
    renderer.on('job', report => {
      progress.end();
      if (!report.ok) progress.log(`${labelOf(report)} failed: ${report.error.message}`);
      else if (!flags.json) console.log(summaryOf(report));
    });
    const reports = await renderer
      .render({...options, signal})
      .finally(() => (progress.end(), renderer.close()));

    if (reports.some(({ok}) => !ok)) process.exitCode = 1;
    if (flags.json) printJson(reports);
    else if (!reports.length) console.log('This shard has no jobs.');
  });
}
