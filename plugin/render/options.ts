// The options of a render, checked once for the API and the command line alike.
import * as v from 'valibot';
import {backlotError} from '../../runtime/errors.js';
import {FORMATS, isSoundOnly, soundCodecOf, STILL_FORMATS} from '../../runtime/render/formats.js';
import {
  ENCODERS,
  QUALITIES,
  type OutputSettings,
  type PageJob,
} from '../../runtime/render/protocol.js';
import {TIMINGS} from '../../runtime/scene/narration.js';
import {nonEmptyText} from '../validation.js';
import {formatOfPattern, formatOfStill} from './output/output-paths.js';

// Players slow a GIF down if a frame lasts under two hundredths of a second.
const FASTEST_GIF = 50;
export const RANGE_RULE = 'must be seconds, as in 2-5.5 or 2-';
export const SHARD_RULE = 'must be like 2/5, from 1/5 to 5/5';
const LOUDNESS_RULE = 'must be LUFS from -60 to -5, such as -16';
const SIZE_RULE = 'must be a width and a height in pixels, as in 1080x1920, each up to 16384';
const BLUR_RULE = 'must be a whole number from 1 to 64, such as 8';
const AT_RULE = "must be seconds from 0, or a time event's name";
const LONGEST_SIDE = 16_384;
/** Pixels on the longer side of a contact sheet's frames. */
const TILE = 400;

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
const sizes = v.optional(
  v.pipe(
    names,
    v.transform(given => given.map(size => size.replace(/\s*[X×x]\s*/, 'x'))),
    v.check(given => given.length > 0 && given.every(isSize), SIZE_RULE),
    v.transform(given => [...new Set(given)]),
  ),
);
const moment = v.union(
  [
    v.pipe(v.number(), v.finite(AT_RULE), v.minValue(0, AT_RULE)),
    v.pipe(v.string(), v.nonEmpty(AT_RULE)),
  ],
  AT_RULE,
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
  size: sizes,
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
  size: sizes,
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
  size: sizes,
  scale: v.optional(positive),
  motionBlur: v.optional(
    v.pipe(
      v.number(BLUR_RULE),
      v.integer(BLUR_RULE),
      v.minValue(1, BLUR_RULE),
      v.maxValue(64, BLUR_RULE),
    ),
  ),
  tracks: flag,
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

export const stillSchema = v.strictObject({
  ...runSchema.entries,
  ...v.pick(renderSchema, [
    'scene',
    'out',
    'transparent',
    'fps',
    'size',
    'scale',
    'workers',
    'fresh',
    'queue',
  ]).entries,
  format: v.optional(
    v.pipe(
      v.string(),
      v.transform(name => name.replace(/^jpg$/, 'jpeg')),
      oneOf(STILL_FORMATS),
    ),
  ),
  at: v.optional(
    v.pipe(
      v.union([moment, v.pipe(v.array(moment), v.nonEmpty(AT_RULE))], AT_RULE),
      v.transform(given => [...new Set([given].flat())]),
    ),
  ),
  sheet: flag,
});

export const workerSchema = v.strictObject({
  ...v.pick(runSchema, ['config', 'offline', 'timeout']).entries,
  queue,
  workers: v.optional(count),
});

export type RunOptions = v.InferOutput<typeof runSchema> &
  Pick<PageJob, 'fps' | 'scale' | 'longerSide' | 'motionBlur' | 'output'> & {
    size?: string[];
    withoutNarration?: boolean;
  };
export type ResolvedRenderOptions = v.InferOutput<typeof renderSchema> & {output: OutputSettings};
export type ResolvedStillOptions = v.InferOutput<typeof stillSchema> &
  Pick<PageJob, 'longerSide'> & {format: 'png' | 'jpeg'; output: OutputSettings};

/** Refuses what the format cannot do. */
export function withOutput(options: v.InferOutput<typeof renderSchema>): ResolvedRenderOptions {
  const {quality, encoder, transparent, loudness, tracks, out} = options;
  const format = options.format ?? formatOfPattern(out ?? '') ?? 'mp4';
  const [name, isMp4OrWebm] = [format.toUpperCase(), format === 'mp4' || format === 'webm'];
  const motionBlur = options.motionBlur === 1 ? undefined : options.motionBlur;
  const ofPicture = transparent
    ? '--transparent'
    : motionBlur
      ? '--motion-blur'
      : options.size && '--size';
  if (isSoundOnly(format) && ofPicture)
    throw refusal(`${name} holds no picture. Leave ${ofPicture} out, or use --format webm.`);
  if (transparent && (format === 'mp4' || format === 'gif'))
    throw refusal(
      `${name} cannot hold a video's transparency. Use --format webm or png, or mov for an editor.`,
    );
  if (format === 'mov' && encoder === 'webcodecs')
    throw refusal('The browser has no ProRes encoder, so mov needs FFmpeg. Leave --encoder out.');
  if (encoder === 'ffmpeg' && !isMp4OrWebm && format !== 'mov')
    throw refusal(`--encoder ffmpeg makes only mp4, webm and mov. Leave it out for ${format}.`);
  if (encoder === 'ffmpeg' && transparent && format !== 'mov')
    throw refusal('--encoder ffmpeg keeps no transparency in a WebM. Leave it out.');
  if (loudness !== undefined && !soundCodecOf(format))
    throw refusal(`${name} holds no sound. Leave --loudness out, or use --format mp4 or webm.`);
  if (tracks && !isMp4OrWebm)
    throw refusal(`--tracks makes only mp4 and webm. Leave it out for one ${name} in each locale.`);
  // A worker's hardware need not be this machine's, and segments of two encoders cannot be joined.
  const usual = options.queue && encoder === 'auto' ? 'webcodecs' : encoder;
  const chosen = format === 'mov' ? 'ffmpeg' : usual;
  const output = {format, quality, encoder: chosen, transparent, loudness};
  if (options.fps) checkPicture(output, {fps: options.fps, width: 2, height: 2});
  return {...options, locale: options.locale ?? (tracks ? ['all'] : undefined), motionBlur, output};
}

export function withStillOutput(options: v.InferOutput<typeof stillSchema>): ResolvedStillOptions {
  const {at, sheet, transparent, out} = options;
  if (at && sheet)
    throw refusal('still takes --at or --sheet, but not both. Run it once for each.');
  if (!at && !sheet)
    throw refusal(
      "still needs either --at, with seconds or a time event's name, or --sheet for the whole video.",
    );
  const format = options.format ?? formatOfStill(out ?? '') ?? 'png';
  if (transparent && (format === 'jpeg' || sheet))
    throw refusal(`A ${sheet ? 'sheet' : 'JPEG'} has no transparency. Leave --transparent out.`);
  return {
    ...options,
    format,
    locale: options.locale ?? (at && ['all']),
    longerSide: sheet ? TILE : undefined,
    output: {format: sheet ? 'png' : format, quality: 'high', encoder: 'webcodecs', transparent},
  };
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

function isSize(text: string): boolean {
  return /^[1-9]\d*x[1-9]\d*$/.test(text) && text.split('x').every(side => +side <= LONGEST_SIDE);
}

function refusal(message: string): Error {
  return backlotError('ERR_INVALID_OPTION', message);
}
