import {STATUS_CODES} from 'node:http';
import type {Readable} from 'node:stream';
import {finished} from 'node:stream/promises';
import {backlotError} from '../../runtime/errors.js';
import {labelOf} from '../../runtime/http/label.js';
import type {Fetcher, FetchOptions} from './fetcher.js';
import {isRedirect} from './hop.js';

const BODILESS = [204, 205, 304];

/** `Readable.toWeb` crashes the process if it is cancelled while data is on its way. */
function toWebStream(stream: Readable): ReadableStream<Uint8Array> {
  const chunks = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  return new ReadableStream({
    async pull(controller) {
      const {done, value} = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(new Uint8Array(value));
    },
    cancel: () => void stream.destroy(),
  });
}

/** Sends a standard `Request` through the fetcher. The response streams, and is never retried. */
export async function fetchThrough(
  fetcher: Fetcher,
  request: Request,
  options: Pick<FetchOptions, 'timeout'> = {},
): Promise<Response> {
  const {url, method, signal} = request;
  const body = request.body ? new Uint8Array(await request.arrayBuffer()) : undefined;
  const headers = Object.fromEntries(request.headers);
  const followRedirects = request.redirect === 'follow';
  return new Promise((resolve, reject) => {
    fetcher
      .fetch(
        {...options, url, method, headers, body, signal, followRedirects, retries: 0},
        async reply => {
          const {status} = reply;
          if (request.redirect === 'error' && isRedirect(status)) {
            throw backlotError(
              'ERR_REDIRECT',
              `${labelOf(reply.url)} redirects. Set redirect to "follow".`,
            );
          }
          const stream = method === 'HEAD' || BODILESS.includes(status) ? undefined : reply.body();
          const pairs = Object.entries(reply.headers).flatMap(([name, values = []]) =>
            [values].flat().map((value): [string, string] => [name, value]),
          );
          const response = new Response(stream && toWebStream(stream), {
            status,
            statusText: STATUS_CODES[status],
            headers: pairs,
          });
          resolve(
            Object.defineProperties(response, {
              url: {value: reply.url.href},
              redirected: {value: reply.url.href !== url},
            }),
          );
          // The fetcher releases the connection when this returns.
          if (stream) await finished(stream);
        },
      )
      .catch(reject);
  });
}
