// The callback API of request.hpkp.
import {STATUS_CODES} from 'node:http';
import {buffer} from 'node:stream/consumers';
import {backlotError} from '../../runtime/errors.js';
import {toFetchOptions} from './request-options.js';
import type {
  RequestCallback,
  RequestFunction,
  RequestOptions,
  RequestResponse,
} from './request-types.js';
import {fetcherFor, hpkpCache} from './shared-fetcher.js';

function withMethod(method?: string): RequestFunction {
  return (
    target: string | RequestOptions,
    second: RequestOptions | RequestCallback,
    third?: RequestCallback,
  ) => {
    const callback = typeof second === 'function' ? second : third;
    if (typeof callback !== 'function') {
      throw backlotError(
        'ERR_INVALID_INPUT',
        'request() needs a callback. To stream a reply, use pinnedFetch.',
      );
    }
    const named = typeof target === 'string' || target instanceof URL ? {uri: target} : target;
    // Outside the promise, so that an error in the callback is thrown and not swallowed.
    send({...(typeof second === 'object' && second), ...named, ...(method && {method})}).then(
      response => process.nextTick(callback, null, response, response.body),
      (error: unknown) => process.nextTick(callback, error),
    );
  };
}

async function send(options: RequestOptions): Promise<RequestResponse> {
  const outgoing = toFetchOptions(options);
  return fetcherFor(options.ca).fetch(outgoing, async reply => {
    const decodes = options.gzip && outgoing.method !== 'HEAD';
    return {
      statusCode: reply.status,
      statusMessage: STATUS_CODES[reply.status] ?? '',
      headers: reply.headers,
      body: readBody(await buffer(decodes ? reply.body() : reply.rawBody), options),
      request: {uri: reply.url, href: reply.url.href},
    };
  });
}

function readBody(bytes: Buffer, {encoding = 'utf8', json}: RequestOptions): unknown {
  const body =
    encoding === null ? bytes : bytes.toString(encoding as BufferEncoding).replace(/^\uFEFF/, '');
  if (!json) return body;
  try {
    return JSON.parse(body.toString());
  } catch {
    return bytes.length ? body : undefined;
  }
}

export const request = Object.assign(withMethod(), {
  get: withMethod('GET'),
  head: withMethod('HEAD'),
  post: withMethod('POST'),
  put: withMethod('PUT'),
  patch: withMethod('PATCH'),
  delete: withMethod('DELETE'),
  del: withMethod('DELETE'),
  hpkpCache,
});
