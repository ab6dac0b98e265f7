import type {CAC} from 'cac';
import {describeCount} from '../../runtime/units.js';
import {stillSchema} from '../render/options.js';
import {labelOf} from '../render/run/jobs.js';
import {Progress} from './progress.js';
import {createWatchedRenderer} from './render-progress.js';
import {
  parseFlags,
  printJson,
  SIZE_FLAG,
  STRICT_FLAG,
  takeOverProcess,
  withRunFlags,
  type Flags,
} from './run-flags.js';

export function addStillCommand(cli: CAC): void {
  const command = cli
    .command('still', 'Write a thumbnail in each language, or a contact sheet of the whole video')
    .option('--at <moments>', "Seconds or a time event's name, or a list such as 2,12.5,reveal")
    .option('--sheet', 'One contact sheet, with the time under each frame')
    .option('--locale <locales>', '"all", or a list (default: all, or for a sheet the active one)')
    .option('--project <names>', 'Only these projects')
    .option('--scene <name>', 'Only this scene. Seconds then count from its start')
    .option('--out <path>', 'A folder, a file, or a pattern such as out/{locale}.png')
    .option('--format <format>', 'png or jpeg (default: png)')
    .option('--transparent', "Leave the project's background out, for png")
    .option(...SIZE_FLAG)
    .option('--scale <factor>', "A factor on the picture's size (default: the project's)")
    .option('--fps <number>', "Frames per second (default: the project's)")
    .option('--workers <count>', 'How many pages draw at once (default: by cores and memory)')
    .option('--fresh', 'Draw every frame, and reuse none')
    .option('--queue <url>', 'Have workers draw, through this Redis');

  withRunFlags(command.option(...STRICT_FLAG)).action(async (flags: Flags) => {
    const options = parseFlags(stillSchema, flags, withMoments);
    const signal = takeOverProcess(flags);
    const progress = new Progress();
    const renderer = createWatchedRenderer(progress, !!options.queue);
    const reports = await renderer
      .still({...options, signal})
      .finally(() => (progress.end(), renderer.close()));

    for (const report of reports) {
      if (!report.ok) progress.log(`${labelOf(report)} failed: ${report.error.message}`);
      else if (!flags.json) console.log(`${report.path}: ${describeTimes(report.times)}`);
    }
    if (reports.some(({ok}) => !ok)) process.exitCode = 1;
    if (flags.json) printJson(reports);
  });
}

/** Reads `--at`, whose seconds may also be written as a sheet shows them, as in `1:05.5`, or as `12s`. */
function withMoments(options: Flags): Flags {
  if (options.at === undefined) return options;
  const words = [options.at as string | string[]].flat().flatMap(list => list.split(','));
  const at = words.map(word =>
    /^\s*-?(\d+:){0,2}(\d+\.?\d*|\.\d+)s?\s*$/.test(word)
      ? word.split(':').reduce((seconds, part) => seconds * 60 + parseFloat(part), 0)
      : word.trim(),
  );
  return {...options, at};
}

function describeTimes(times: number[]): string {
  if (times.length === 1) return `the frame at ${times[0]} s`;
  return `${describeCount(times.length, 'frame')} from ${times[0]} s to ${times.at(-1)} s`;
}
