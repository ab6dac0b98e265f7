import * as v from 'valibot';
import {DEFAULT_RETRIES, DEFAULT_TIMEOUT} from '../runtime/http/retry.js';
import {isHostPattern} from './network/host-pattern.js';
import type {BacklotOptions} from './option-types.js';
import {translateSchema} from './translate/options.js';
import {nonEmptyText, parseOptions} from './validation.js';

const positive = v.pipe(v.number(), v.gtValue(0, 'must be over 0'));
const hostPattern = v.pipe(
  v.string(),
  v.check(isHostPattern, 'must be a host such as "localhost:5002" or "*.example.com"'),
);

const schema = v.strictObject({
  cache: v.optional(
    v.strictObject({
      cachePath: v.optional(nonEmptyText, 'motion-canvas-cache'),
      maxFileSize: v.optional(positive, 2048),
      offline: v.optional(v.boolean(), false),
      ignoreParams: v.optional(v.array(nonEmptyText), []),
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
  translate: v.optional(translateSchema, {}),
});

export type ResolvedOptions = v.InferOutput<typeof schema> & {localeOverride?: string};

export function resolveOptions(
  options: BacklotOptions = {},
  env: NodeJS.ProcessEnv = process.env,
): ResolvedOptions {
  const resolved = parseOptions('backlot()', schema, options);
  if (env.BACKLOT_OFFLINE) resolved.cache.offline = !/^(0|false)$/i.test(env.BACKLOT_OFFLINE);
  return {...resolved, localeOverride: env.BACKLOT_LOCALE || undefined};
}
