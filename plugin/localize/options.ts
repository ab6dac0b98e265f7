import * as v from 'valibot';
import {renderSchema, syncSchema} from '../render/options.js';
import type {Warn} from '../warn.js';

export const translateSchema = v.strictObject({
  ...v.pick(syncSchema, ['root', 'config', 'locale', 'offline', 'signal', 'estimate', 'dryRun'])
    .entries,
  force: v.optional(v.boolean()),
});

export const localizeSchema = v.strictObject({
  ...v.omit(translateSchema, ['estimate', 'dryRun']).entries,
  ...v.pick(renderSchema, [
    'project',
    'data',
    'out',
    'format',
    'quality',
    'fps',
    'scale',
    'timing',
    'loudness',
    'workers',
    'timeout',
    'ignoreErrors',
    'frozen',
  ]).entries,
  render: v.optional(v.boolean(), true),
});

export type Translating = v.InferOutput<typeof translateSchema>;
export type Localizing = v.InferOutput<typeof localizeSchema>;

export interface Listeners {
  warn: Warn;
  /** `unit` follows the figures. */
  onProgress: (label: string, done: number, total: number, unit: string) => void;
}
