import * as v from 'valibot';
import {backlotError} from '../../runtime/errors.js';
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
  const request = new Request(input, init);
  if (request.integrity) {
    throw backlotError(
      'ERR_INVALID_OPTION',
      'pinnedFetch(): integrity is not supported. Check the digest of the body yourself.',
    );
  }
  return fetchThrough(fetcherFor(ca, pins), request, {timeout});
}
