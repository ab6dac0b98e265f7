// Turns the options of the `request` package into a request of ours.
import type * as Qs from 'qs';
import * as v from 'valibot';
import {backlotError} from '../../runtime/errors.js';
import {lazy} from '../lazy.js';
import type {FetchOptions} from '../network/fetcher.js';
import {certificatesSchema} from '../network/options.js';
import {parseOptions} from '../validation.js';
import type {RequestOptions} from './request-types.js';

const qs = lazy<typeof Qs>('qs');

const address = v.optional(
  v.union([
    v.string(),
    v.pipe(
      v.object({href: v.string()}),
      v.transform(({href}) => href),
    ),
  ]),
);
const text = v.optional(v.string());

const schema = v.strictObject({
  url: address,
  uri: address,
  method: text,
  headers: v.optional(v.record(v.string(), v.unknown()), {}),
  body: v.optional(v.unknown()),
  json: v.optional(v.unknown()),
  form: v.optional(v.union([v.string(), v.record(v.string(), v.unknown())])),
  qs: v.optional(v.record(v.string(), v.unknown())),
  auth: v.optional(
    v.strictObject({
      user: text,
      username: text,
      pass: text,
      password: text,
      bearer: text,
      sendImmediately: v.optional(v.literal(true)),
    }),
  ),
  timeout: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(2 ** 31 - 1))),
  encoding: v.nullish(
    v.pipe(
      v.string(),
      v.check(name => Buffer.isEncoding(name), 'must be an encoding, or null'),
    ),
  ),
  gzip: v.optional(v.boolean()),
  followRedirect: v.optional(v.boolean(), true),
  ca: v.optional(certificatesSchema),
});

export function toFetchOptions(given: RequestOptions): FetchOptions {
  const options = parseOptions('request()', schema, given);
  const {json, form, auth} = options;
  const written = options.uri ?? options.url;
  if (!written) throw backlotError('ERR_INVALID_OPTION', 'request(): url is missing.');
  const method = options.method?.toUpperCase() ?? 'GET';
  const headers: Record<string, string> = {
    'accept-encoding': options.gzip ? 'gzip, deflate' : 'identity',
  };

  let {body} = options;
  if (json) headers.accept = 'application/json';
  if (form !== undefined) {
    headers['content-type'] = 'application/x-www-form-urlencoded';
    body = typeof form === 'string' ? form : qs().stringify(form);
  } else if (json && (json !== true || body !== undefined)) {
    headers['content-type'] = 'application/json';
    body = JSON.stringify(json === true ? body : json);
  }
  if (body != null && typeof body !== 'string' && !(body instanceof Uint8Array)) {
    throw backlotError(
      'ERR_INVALID_OPTION',
      'request(): body must be a string or a Buffer, unless json is true.',
    );
  }
  if (auth) {
    const pair = `${auth.user ?? auth.username ?? ''}:${auth.pass ?? auth.password ?? ''}`;
    headers.authorization = auth.bearer
      ? `Bearer ${auth.bearer}`
      : `Basic ${Buffer.from(pair).toString('base64')}`;
  }
  for (const [name, value] of Object.entries(options.headers)) {
    if (value !== undefined) headers[name.toLowerCase()] = [value].flat().map(String).join(', ');
  }
  return {
    url: options.qs ? withQuery(written, options.qs) : written,
    method,
    headers,
    body: body == null ? undefined : Buffer.from(body),
    timeout: options.timeout || undefined,
    followRedirects: options.followRedirect && (method === 'GET' || method === 'HEAD'),
  };
}

function withQuery(url: string, values: object): string {
  const [, base, query = ''] = /^([^?#]*)(?:\?([^#]*))?/.exec(url)!;
  return base + qs().stringify({...qs().parse(query), ...values}, {addQueryPrefix: true});
}
