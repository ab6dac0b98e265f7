import * as v from 'valibot';
import {fetchThrough} from '../network/as-fetch.js';
import {certificatesSchema, pinsSchema, timeoutSchema} from '../network/options.js';
import type {ProxyOptions} from '../option-types.js';
import {parseOptions} from '../validation.js';
import {fetcherFor} from './shared-fetcher.js';

/** `pins` and `timeout` are as in the plugin's `proxy`. `ca` replaces the default roots. */
export type PinnedFetchInit = RequestInit & Pick<ProxyOptions, 'pins' | 'ca' | 'timeout'>;

const schema = v.object({
  pins: pinsSchema,
  ca: v.optional(certificatesSchema),
  timeout: v.optional(timeoutSchema),
});

/** Like `fetch`, but it enforces `pins` and the pins that hosts announce. */
export async function pinnedFetch(
  input: string | URL | Request,
  init: PinnedFetchInit = {},
): Promise<Response> {
  const {pins, ca, timeout} = parseOptions('pinnedFetch()', schema, init);
  return fetchThrough(fetcherFor(ca, pins), new Request(input, init), {timeout});
}
