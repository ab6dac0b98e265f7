import type {CAC} from 'cac';
import {describeCount} from '../../runtime/units.js';
import {labelOf} from '../render/run/jobs.js';
import {reviewSchema} from '../render/options.js';
import {RunHost} from '../render/run/run-host.js';
import type {Reviewed} from '../review/review.js';
import {Progress} from './progress.js';
import {
  parseFlags,
  printJson,
  SIZE_FLAG,
  takeOverProcess,
  withPairs,
  withRunFlags,
  type Flags,
} from './run-flags.js';

export function addReviewCommand(cli: CAC): void {
  const command = cli
    .command('review', 'Find what a translation has broken, and write a page that shows it all')
    .option('--locale <locales>', 'Only these (default: all)')
    .option('--project <names>', 'Only these projects')
    .option('--scene <name>', 'Only this scene')
    .option('--range <from-to>', 'Only these seconds of the default locale, as in 2-5.5')
    .option('--fps <number>', "Frames per second (default: the project's)")
    .option(...SIZE_FLAG)
    .option('--scale <factor>', "A factor on the project's size (default: the project's)")
    .option('--out <file>', 'The page (default: output/review.html)')
    .option(
      '--accept <names>',
      'Let the findings of these keys or codes pass from now on, or "all"',
    )
    .option('--workers <count>', 'How many pages play at once');

  withRunFlags(command).action(async (flags: Flags) => {
    const options = parseFlags(reviewSchema, flags, withPairs);
    takeOverProcess(flags);
    const progress = new Progress();
    const host = new RunHost(progress.warnOnce);
    const reviewed = await host
      .run(options, async run =>
        (await import('../review/review.js')).review(run, options, ({project, done, total, unit}) =>
          progress.update(`Reviewing ${project}`, done, total, ` ${unit}`),
        ),
      )
      .finally(() => (progress.end(), host.close()));

    const {findings, failures} = reviewed;
    for (const job of failures) progress.log(`${labelOf(job)} failed: ${job.message}`);
    if (flags.json) printJson({findings, ...(failures.length && {failures})});
    else printAsText(reviewed);
    if (findings.length || failures.length) process.exitCode = 1;
  });
}

function printAsText({findings, failures, accepted, page}: Reviewed): void {
  for (const finding of findings) {
    const {code, scene, time, message} = finding;
    const moment =
      scene === null ? '' : ` (scene ${scene}${time == null ? '' : `, ${time.toFixed(1)} s`})`;
    console.log(`${labelOf(finding)}: ${code}${moment}: ${message}`);
  }
  const counts = [
    describeCount(findings.length, 'finding'),
    ...(accepted ? [`${accepted} accepted`] : []),
    ...(failures.length ? [`${describeCount(failures.length, 'job')} failed`] : []),
  ];
  console.log(`${counts.join(', ')}. The report is ${page}.`);
}
