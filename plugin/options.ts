import * as v from 'valibot';
import {cacheSchema} from './cache/options.js';
import {githubSchema} from './github/options.js';
import {translatorSchema} from './machine/options.js';
import {proxySchema} from './network/options.js';
import type {BacklotOptions} from './option-types.js';
import {pricesSchema} from './prices/options.js';
import {speechSchema} from './speech/options.js';
import {translateSchema} from './translate/options.js';
import {nonEmptyText, parseOptions} from './validation.js';

const schema = v.strictObject({
  cache: v.optional(cacheSchema, {}),
  proxy: v.optional(proxySchema, {}),
  github: v.optional(githubSchema, {}),
  speech: v.optional(speechSchema, {}),
  translator: v.optional(translatorSchema),
  render: v.optional(
    v.strictObject({
      cachePath: v.optional(nonEmptyText, 'node_modules/.cache/motion-backlot'),
      maxCacheSize: v.optional(v.pipe(v.number(), v.minValue(0, 'must be 0 or more')), 4096),
    }),
    {},
  ),
  editorTab: v.optional(v.boolean(), true),
  prices: v.optional(pricesSchema, {}),
  translate: v.optional(translateSchema, {}),
});

export type ResolvedOptions = v.InferOutput<typeof schema> & {
  /** False leaves translation markers as they are written. */
  markers: boolean;
  localeOverride?: string;
};

export function resolveOptions(
  options: BacklotOptions = {},
  env: NodeJS.ProcessEnv = process.env,
): ResolvedOptions {
  const markers = options?.translate !== false;
  const given = markers ? options : {...options, translate: undefined};
  const resolved = parseOptions('backlot()', schema, given);
  if (env.BACKLOT_OFFLINE) resolved.cache.offline = !/^(0|false)$/i.test(env.BACKLOT_OFFLINE);
  if (env.BACKLOT_PRICES) resolved.prices.source = env.BACKLOT_PRICES;
  return {...resolved, markers, localeOverride: env.BACKLOT_LOCALE || undefined};
}
