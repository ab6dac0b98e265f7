import type {CAC} from 'cac';
import {labelOf} from '../render/run/jobs.js';
import {renderSchema} from '../render/options.js';
import {Progress} from './progress.js';
import {createWatchedRenderer} from './render-progress.js';
import {summaryOf} from './render-summary.js';
import {
  parseFlags,
  printJson,
  SIZE_FLAG,
  STRICT_FLAG,
  takeOverProcess,
  withPairs,
  withRunFlags,
  type Flags,
} from './run-flags.js';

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
    .option(
      '--format <format>',
      'mp4, webm, mov, gif or png; for sound alone wav, m4a or mp3 (default: mp4)',
    )
    .option('--tracks', 'One video, with a sound track and subtitles for each locale')
    .option('--quality <level>', 'low, medium, high or best (default: high)')
    .option('--encoder <name>', 'auto, webcodecs or ffmpeg (default: auto)')
    .option('--transparent', "Leave the project's background out, for webm, mov and png")
    .option('--loudness <LUFS>', 'Normalise the sound, as in -16 (default: as it is mixed)')
    .option('--fps <number>', "Frames per second (default: the project's)")
    .option(...SIZE_FLAG)
    .option('--motion-blur <samples>', 'Average this many moments in each frame, as in 8')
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
    const renderer = createWatchedRenderer(progress, !!options.queue);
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
