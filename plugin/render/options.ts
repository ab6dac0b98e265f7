// The options of a render, checked once for the API and the command line alike.
import * as v from 'valibot';
import {backlotError} from '../../runtime/errors.js';
import {
  ENCODERS,
  FORMATS,
  QUALITIES,
  type OutputSettings,
  type PageJob,
} from '../../runtime/render/protocol.js';
import {TIMINGS} from '../../runtime/scene/narration.js';
import {nonEmptyText} from '../validation.js';
import {formatOfPattern} from './output/output-paths.js';

// Players slow a GIF down if a frame lasts under two hundredths of a second.
const FASTEST_GIF = 50;
export const RANGE_RULE = 'must be seconds, as in 2-5.5 or 2-';
export const SHARD_RULE = 'must be like 2/5, from 1/5 to 5/5';
const LOUDNESS_RULE = 'must be LUFS from -60 to -5, such as -16';

const flag = v.optional(v.boolean());
const text = v.optional(nonEmptyText);
const positive = v.pipe(
  v.number('must be a number'),
  v.finite('must be a number'),
  v.gtValue(0, 'must be over 0'),
);
const count = v.pipe(positive, v.integer('must be a whole number'));
const names = v.pipe(
  v.union([v.string(), v.array(v.string())], 'must be a name or a list of names'),
  v.transform(given =>
    [given]
      .flat()
      .flatMap(name => name.split(','))
      .map(name => name.trim()),
  ),
);
const queue = v.pipe(
  v.string(),
  v.check(
    url => /^rediss?:\/\/[^/]/.test(url) && URL.canParse(url),
    'must be like redis://host:6379',
  ),
);
const range = v.optional(
  v.pipe(
    v.tuple([v.number(), v.nullish(v.number(), null)]),
    v.check(([start, end]) => start >= 0 && start <= (end ?? start), RANGE_RULE),
  ),
);
const oneOf = <const Values extends readonly string[]>(
  values: Values,
): v.PicklistSchema<Values, string> => v.picklist(values, `must be one of: ${values.join(', ')}`);

export const runSchema = v.strictObject({
  root: text,
  config: text,
  locale: v.optional(names),
  project: v.optional(names),
  data: text,
  offline: flag,
  frozen: flag,
  strict: flag,
  ignoreErrors: flag,
  timing: v.optional(oneOf(TIMINGS)),
  timeout: v.optional(v.pipe(positive, v.maxValue(86_400)), 60),
  signal: v.optional(v.instance(AbortSignal)),
});

export const syncSchema = v.strictObject({
  ...runSchema.entries,
  locale: v.optional(names, 'all'),
  prune: flag,
  dryRun: flag,
  estimate: flag,
});

export const reviewSchema = v.strictObject({
  ...v.omit(runSchema, ['strict']).entries,
  locale: v.optional(names, 'all'),
  out: text,
  scene: text,
  range,
  fps: v.optional(positive),
  scale: v.optional(positive),
  accept: v.optional(names),
  workers: v.optional(count),
});

export const renderSchema = v.strictObject({
  ...runSchema.entries,
  scene: text,
  out: text,
  format: v.optional(oneOf(FORMATS)),
  quality: v.optional(oneOf(QUALITIES), 'high'),
  encoder: v.optional(oneOf(ENCODERS), 'auto'),
  transparent: v.optional(v.boolean(), false),
  loudness: v.optional(
    v.pipe(v.number(LOUDNESS_RULE), v.minValue(-60, LOUDNESS_RULE), v.maxValue(-5, LOUDNESS_RULE)),
  ),
  fps: v.optional(positive),
  scale: v.optional(positive),
  range,
  shard: v.optional(
    v.pipe(
      v.tuple([v.number(), v.number()]),
      v.check(
        parts => parts.every(Number.isInteger) && parts[0] >= 1 && parts[0] <= parts[1],
        SHARD_RULE,
      ),
    ),
    [1, 1],
  ),
  workers: v.optional(count),
  fresh: flag,
  verify: flag,
  explain: flag,
  queue: v.optional(queue),
});

export const workerSchema = v.strictObject({
  ...v.pick(runSchema, ['config', 'offline', 'timeout']).entries,
  queue,
  workers: v.optional(count),
});

export type RunOptions = v.InferOutput<typeof runSchema> &
  Pick<PageJob, 'fps' | 'scale' | 'output'> & {withoutNarration?: boolean};
export type ResolvedRenderOptions = v.InferOutput<typeof renderSchema> & {output: OutputSettings};

/** Refuses what the format cannot do. */
export function withOutput(options: v.InferOutput<typeof renderSchema>): ResolvedRenderOptions {
  const {quality, encoder, transparent, loudness, out} = options;
  const format = options.format ?? formatOfPattern(out ?? '') ?? 'mp4';
  if (transparent && (format === 'mp4' || format === 'gif'))
    throw refusal(
      `${format.toUpperCase()} cannot hold a video's transparency. Use --format webm or png.`,
    );
  if (encoder === 'ffmpeg' && (format === 'png' || format === 'gif'))
    throw refusal(`--encoder ffmpeg makes only mp4 and webm. Leave it out for ${format}.`);
  if (encoder === 'ffmpeg' && transparent)
    throw refusal('--encoder ffmpeg keeps no transparency. Leave it out.');
  if (loudness !== undefined && (format === 'png' || format === 'gif'))
    throw refusal(
      `${format.toUpperCase()} holds no sound. Leave --loudness out, or use --format mp4 or webm.`,
    );
  // A worker's hardware need not be this machine's, and segments of two encoders cannot be joined.
  const chosen = options.queue && encoder === 'auto' ? 'webcodecs' : encoder;
  const output = {format, quality, encoder: chosen, transparent, loudness};
  if (options.fps) checkPicture(output, {fps: options.fps, width: 2, height: 2});
  return {...options, output};
}

/** The same, for what only the project can tell. */
export function checkPicture(
  {format}: OutputSettings,
  {fps, width, height}: {fps: number; width: number; height: number},
): void {
  if (format === 'gif' && fps > FASTEST_GIF)
    throw refusal(
      `A GIF cannot play at ${fps} frames a second. Pass --fps ${FASTEST_GIF} or less.`,
    );
  if (!width || !height) throw refusal(`The picture would be ${width}×${height}. Raise --scale.`);
}

function refusal(message: string): Error {
  return backlotError('ERR_INVALID_OPTION', message);
}
