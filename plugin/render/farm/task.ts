// What goes over the queue. It is all data: a worker looks names up in its own checkout, and opens or
// runs nothing that a task says.
import * as v from 'valibot';
import {FORMATS, STILL_FORMATS} from '../../../runtime/render/formats.js';
import {ENCODERS, QUALITIES} from '../../../runtime/render/protocol.js';
import {digestSchema} from '../store/team-segments.js';

export const TASK_VERSION = 2;

/** The failure of a task that was refused for long. */
export const DROPPED = 'dropped';

const whole = v.pipe(v.number(), v.integer(), v.minValue(0));
const positive = v.pipe(v.number(), v.finite(), v.gtValue(0));

export const taskSchema = v.object({
  version: v.literal(TASK_VERSION),
  /** One call of `render`. It is no part of a task's id, so that the next call finds its tasks again. */
  call: v.string(),
  /** Of documents in the team's store, which would be too large to repeat in each task. */
  checkout: digestSchema,
  inputs: digestSchema,
  job: v.object({
    project: v.string(),
    locale: v.string(),
    row: v.optional(whole),
    size: v.optional(v.pipe(v.string(), v.regex(/^\d+x\d+$/))),
    // Not a record, which would drop a column named `constructor`.
    variables: v.optional(v.custom<Record<string, unknown>>(value => Object(value) === value)),
    areVariablesText: v.optional(v.boolean()),
  }),
  settings: v.object({
    fps: v.optional(positive),
    scale: v.optional(positive),
    longerSide: v.optional(positive),
    motionBlur: v.optional(whole),
    output: v.object({
      format: v.picklist([...FORMATS, ...STILL_FORMATS]),
      quality: v.picklist(QUALITIES),
      encoder: v.picklist(ENCODERS),
      transparent: v.boolean(),
    }),
    ignoreErrors: v.optional(v.boolean()),
    /** Milliseconds. */
    patience: positive,
  }),
  isFresh: v.boolean(),
  /** What the segment is kept under. */
  key: v.pipe(v.string(), v.hexadecimal()),
  segment: v.object({
    lengths: v.array(whole),
    playFrom: whole,
    from: whole,
    frames: whole,
    expected: v.array(v.string()),
  }),
});

export const outcomeSchema = v.variant('kind', [
  v.object({kind: v.literal('drawn'), digest: digestSchema, isReused: v.boolean()}),
  // Its frames are not the plan's. It `isLacking` if it needed an asset, since workers ask no host.
  v.object({kind: v.literal('unlike'), isLacking: v.boolean()}),
]);

export type Task = v.InferOutput<typeof taskSchema>;
export type Outcome = v.InferOutput<typeof outcomeSchema>;

/** What a worker says while it has a task. */
export interface Beat {
  worker: string;
  frames?: number;
  /** Why it gave the task back. */
  refusal?: string;
}
