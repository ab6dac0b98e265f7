import * as v from 'valibot';
import {backlotError} from '../runtime/errors.js';
import {DEFAULT_RETRIES, DEFAULT_TIMEOUT} from '../runtime/http/retry.js';
import {isHostPattern} from './network/host-pattern.js';
import {describeIssue} from './validation.js';

export interface CacheOptions {
  /** The cache folder, from the project root. Default: `motion-canvas-cache`. */
  cachePath?: string;
  /** The largest file, in MB. Default: 2,048. */
  maxFileSize?: number;
  /** Never touch the network. `BACKLOT_OFFLINE` overrides it. */
  offline?: boolean;
  /** Query parameters that are no part of any identity. A final `*` matches a prefix. */
  ignoreParams?: string[];
}

export interface ProxyOptions {
  /** Loopback and private hosts that the server may fetch: `host`, `host:port` or `*.suffix`. */
  allow?: string[];
  /** Milliseconds of silence from a host after which to give up. Default: 60,000. */
  timeout?: number;
  /** How many times a failed GET is repeated. Default: 2. */
  retries?: number;
  /** Let other machines fetch, write and clear through the dev server. Default: false. */
  remoteClients?: boolean;
}

export interface BacklotOptions {
  cache?: CacheOptions;
  proxy?: ProxyOptions;
}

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
