import {join} from 'node:path';
import type {CAC} from 'cac';
import * as v from 'valibot';
import {serializeError} from '../../runtime/errors.js';
import {FORMATS, QUALITIES} from '../../runtime/render/protocol.js';
import {describeCount} from '../../runtime/units.js';
import {shardOf, type Job} from '../render/jobs.js';
import {Output} from '../render/output.js';
import {
  listFlag,
  parseFlags,
  playEntries,
  positiveFlag,
  textFlag,
  withPlayOptions,
} from './play-flags.js';
import {describeSeconds} from './progress.js';
import {inSession, printJson, type Session} from './session.js';

const RANGE_RULE = 'must be seconds, as in 2-5.5 or 2-';
const SHARD_RULE = 'must be like 2/5, from 1/5 to 5/5';

const entries = {
  ...playEntries,
  project: v.optional(listFlag),
  out: v.optional(textFlag, 'output'),
  format: v.optional(v.picklist(FORMATS, `must be one of: ${FORMATS.join(', ')}`), 'mp4'),
  quality: v.optional(v.picklist(QUALITIES, `must be one of: ${QUALITIES.join(', ')}`), 'high'),
  fps: v.optional(positiveFlag),
  scale: v.optional(positiveFlag),
  range: v.optional(
    v.pipe(
      textFlag,
      v.regex(/^\d+(\.\d+)?[-:](\d+(\.\d+)?)?$/, RANGE_RULE),
      v.transform((text): [number, number | null] => {
        const [start, end] = text.split(/[-:]/);
        return [Number(start), end ? Number(end) : null];
      }),
      v.check(([start, end]) => start <= (end ?? start), RANGE_RULE),
    ),
  ),
  shard: v.optional(
    v.pipe(
      textFlag,
      v.regex(/^\d+\/\d+$/, SHARD_RULE),
      v.transform(text => text.split('/').map(Number) as [number, number]),
      v.check(([shard, shards]) => shard >= 1 && shard <= shards, SHARD_RULE),
    ),
    '1/1',
  ),
};

type RenderFlags = ReturnType<typeof parseFlags<typeof entries>>;

export function addRenderCommand(cli: CAC): void {
  const command = cli
    .command('render', 'Render videos, with no display')
    .option('--locale <locales>', '"all", or a list such as en,de (default: the active locale)')
    .option('--project <names>', 'The projects to render (default: all)')
    .option('--out <folder>', 'Where the files go (default: output)')
    .option('--format <format>', 'mp4, webm or png (default: mp4)')
    .option('--quality <level>', 'low, medium, high or best (default: high)')
    .option('--fps <number>', "Frames per second (default: the project's)")
    .option('--scale <factor>', "A factor on the project's size (default: the project's)")
    .option('--range <from-to>', "Seconds, as in 2-5.5 (default: the project's)")
    .option('--shard <n/total>', 'Take only every total-th job, from the nth on');

  withPlayOptions(command).action(async (given: unknown) => {
    const flags = parseFlags(entries, given);
    await inSession(flags, async session => {
      const results = [];
      const variables = new Set<string>();
      const jobs = shardOf(session.jobs, flags.shard);
      for (const job of jobs) results.push(await render(job, flags, session, variables));
      // A job that failed may not have come to its variables.
      if (!process.exitCode) warnOfUnread(jobs, variables, session);
      if (flags.json) printJson(results);
      else if (!results.length) console.log('This shard has no jobs.');
    });
  });
}

function warnOfUnread(jobs: Job[], variables: Set<string>, {progress}: Session): void {
  const others = variables.size ? ` The variables are: ${[...variables].join(', ')}.` : '';
  for (const column of jobs.flatMap(job => Object.keys(job.variables ?? {}))) {
    if (!variables.has(column))
      progress.warnOnce(`[backlot] No scene in this run read the column "${column}".${others}`);
  }
}

/** A failure ends only this job. The names of its variables are added to `variables`. */
async function render(
  job: Job,
  flags: RenderFlags,
  {runner, progress}: Session,
  variables: Set<string>,
): Promise<object> {
  const {format, quality} = flags;
  const output = new Output(
    join(flags.out, format === 'png' ? job.name : `${job.name}.${format}`),
    format === 'png',
  );
  const discard = (): void => output.discard();
  const about = {project: job.project.name, locale: job.locale, row: job.row};
  const startedAt = Date.now();
  process.on('exit', discard);
  try {
    const {frames, fps, width, height, variableNames} = await runner
      .run(job, ({done, total}) => total && progress.update(job.name, done, total, ' frames'), {
        format,
        quality,
        output,
      })
      .finally(() => progress.end());
    for (const name of variableNames) variables.add(name);
    const seconds = (Date.now() - startedAt) / 1000;
    if (!flags.json)
      console.log(
        `${output.path}: ${describeCount(frames, 'frame')} in ${describeSeconds(seconds)}`,
      );
    return {...about, ok: true, path: output.path, frames, fps, width, height, seconds};
  } catch (cause) {
    const {code, message} = serializeError(cause);
    progress.log(`${job.name} failed: ${message}`);
    process.exitCode = 1;
    return {...about, ok: false, error: {code, message}};
  } finally {
    process.off('exit', discard);
  }
}
