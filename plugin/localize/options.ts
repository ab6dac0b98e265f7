import * as v from 'valibot';
import {renderSchema, syncSchema} from '../render/options.js';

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
