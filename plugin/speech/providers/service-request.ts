// One paid request to a speech service.
import {setTimeout as sleep} from 'node:timers/promises';
import {backlotError, isBacklotError} from '../../../runtime/errors.js';
import {checkSize, statusError} from '../../../runtime/http/failures.js';
import {labelOf} from '../../../runtime/http/label.js';
import type {Line} from '../../../runtime/speech/types.js';
import type {Fetcher} from '../../network/fetcher.js';
import type {Service} from '../options.js';
import {refusal} from './refusal.js';

const MOST_TRIES = 6;
const FIRST_PAUSE = 500;
const LONGEST_PAUSE = 120_000;
const LARGEST_REPLY_MB = 512;

type Host = Pick<Service, 'baseUrl' | 'apiKey' | 'keyName'>;

export interface ServiceRequest {
  path: string;
  headers: Record<string, string>;
  /** Sent as JSON, unless it is a form. */
  body: object;
}

export function checkService(
  {name, apiKey, isOfficial, keyName}: Service,
  {speed}: Line,
  [slowest, fastest]: [number, number],
): void {
  if (isOfficial && !apiKey)
    throw backlotError('ERR_SPEECH', `${name} needs a key. Set ${keyName}, or speech.apiKey.`);
  if (speed < slowest || speed > fastest)
    throw backlotError(
      'ERR_INVALID_OPTION',
      `${name} takes a speed from ${slowest} to ${fastest}, not ${speed}.`,
    );
}

/** Only a 429 is sent again, as that says that nothing was made or charged. */
export async function askService(
  fetcher: Fetcher,
  service: Host,
  request: ServiceRequest,
  refuse = refusal,
): Promise<{bytes: Buffer; type?: string}> {
  for (let tries = 1; ; tries++) {
    try {
      return await askOnce(fetcher, service, request, refuse);
    } catch (error) {
      if (!isBacklotError(error, 'ERR_RATE_LIMITED') || tries === MOST_TRIES) throw error;
      const pause = error.retryAfter ?? FIRST_PAUSE * 2 ** (tries - 1);
      if (pause > LONGEST_PAUSE) throw error;
      await sleep(pause);
    }
  }
}

async function askOnce(
  fetcher: Fetcher,
  service: Host,
  {path, headers, body}: ServiceRequest,
  refuse: typeof refusal,
): ReturnType<typeof askService> {
  const encoded = body instanceof FormData ? new Response(body) : Response.json(body);
  const request = {
    url: service.baseUrl + path,
    method: 'POST',
    headers: {...headers, 'content-type': encoded.headers.get('content-type')!},
    body: Buffer.from(await encoded.arrayBuffer()),
    followRedirects: false,
  };
  return fetcher.fetch(request, async reply => {
    const [host, chunks] = [labelOf(reply.url), [] as Buffer[]];
    let size = 0;
    for await (const chunk of reply.body() as AsyncIterable<Buffer>) {
      checkSize(host, (size += chunk.length), LARGEST_REPLY_MB);
      chunks.push(chunk);
    }
    const bytes = Buffer.concat(chunks);
    if (reply.status < 300) return {bytes, type: reply.header('content-type')};
    throw refuse(
      service,
      host,
      statusError(host, reply.status, reply.header('retry-after')),
      bytes,
    );
  });
}
