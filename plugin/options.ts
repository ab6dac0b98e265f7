import * as v from 'valibot';
import {backlotError} from '../runtime/errors.js';
import {DEFAULT_RETRIES, DEFAULT_TIMEOUT} from '../runtime/http/retry.js';
import {isHostPattern} from './network/host-pattern.js';
import type {BacklotOptions} from './option-types.js';
import {describeIssue} from './validation.js';

const text = v.pipe(v.string(), v.nonEmpty('must not be empty'));
const positive = v.pipe(v.number(), v.gtValue(0, 'must be over 0'));
const hostPattern = v.pipe(
  v.string(),
  v.check(isHostPattern, 'must be a host such as "localhost:5002" or "*.example.com"'),
);

const schema = v.strictObject({
  cache: v.optional(
    v.strictObject({
      cachePath: v.optional(text, 'motion-canvas-cache'),
      maxFileSize: v.optional(positive, 2048),
      offline: v.optional(v.boolean(), false),
      ignoreParams: v.optional(v.array(text), []),
    }),
    {},
  ),
  proxy: v.optional(
    v.strictObject({
      allow: v.optional(v.array(hostPattern), []),
      timeout: v.optional(v.pipe(positive, v.maxValue(2 ** 31 - 1)), DEFAULT_TIMEOUT),
      retries: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0)), DEFAULT_RETRIES),
      remoteClients: v.optional(v.boolean(), false),
    }),
    {},
  ),
});

export type ResolvedOptions = v.InferOutput<typeof schema>;

export function resolveOptions(
  options: BacklotOptions = {},
  env: NodeJS.ProcessEnv = process.env,
): ResolvedOptions {
  const parsed = v.safeParse(schema, options);
  if (!parsed.success) {
    throw backlotError(
      'ERR_INVALID_OPTION',
      `backlot(): ${describeIssue(parsed.issues[0], schema)}`,
    );
  }
  const resolved = parsed.output;
  if (env.BACKLOT_OFFLINE) resolved.cache.offline = !/^(0|false)$/i.test(env.BACKLOT_OFFLINE);
  return resolved;
}
