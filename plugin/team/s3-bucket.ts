// A team's store on an S3 host. The SDK signs and finds credentials, and our fetcher sends, so that
// pins, roots and proxies hold here too.
import {PassThrough, pipeline, type Readable} from 'node:stream';
import type * as Sdk from '@aws-sdk/client-s3';
import {isBacklotError} from '../../runtime/errors.js';
import type {Fetcher} from '../network/fetcher.js';
import {importPeer} from '../installed.js';
import type {Bucket} from './bucket.js';
import {regionOf} from './s3-region.js';

// S3 takes parts of 5 MiB and up. One is in memory at a time.
const PART_SIZE = 8 * 2 ** 20;

interface SignedRequest {
  method: string;
  protocol: string;
  hostname: string;
  port?: number;
  path: string;
  query: Record<string, string>;
  headers: Record<string, string>;
  body?: Uint8Array | string;
}

interface Answer {
  response: {statusCode: number; headers: Record<string, string>; body: Readable};
}

export async function s3Bucket(address: string, fetcher: Fetcher): Promise<Bucket> {
  const {S3} = await importPeer<typeof Sdk>('@aws-sdk/client-s3', 'An s3:// store');
  const [, Bucket = '', prefix = ''] = /^s3:\/\/([^/]+)\/*(.*?)\/*$/.exec(address)!;
  const at = (name: string): {Bucket: string; Key: string} => ({
    Bucket,
    Key: prefix ? `${prefix}/${name}` : name,
  });
  const {env} = process;
  const hasEndpoint = !!(env.AWS_ENDPOINT_URL_S3 ?? env.AWS_ENDPOINT_URL);
  const s3 = new S3({
    region: regionOf(env),
    followRegionRedirects: true,
    forcePathStyle: hasEndpoint,
    maxAttempts: 4,
    // Many hosts know none of the newer checksums, and we check the content ourselves.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    expectContinueHeader: false,
    requestHandler: {handle: (request: SignedRequest) => send(fetcher, request)},
  });

  async function writeParts(name: string, parts: AsyncIterable<Buffer>): Promise<void> {
    const upload = {...at(name), UploadId: (await s3.createMultipartUpload(at(name))).UploadId};
    try {
      const Parts = [];
      for await (const Body of parts) {
        const PartNumber: number = Parts.length + 1;
        Parts.push({PartNumber, ETag: (await s3.uploadPart({...upload, PartNumber, Body})).ETag});
      }
      await s3.completeMultipartUpload({...upload, MultipartUpload: {Parts}});
    } catch (error) {
      await s3.abortMultipartUpload(upload).catch(() => undefined);
      throw error;
    }
  }

  return {
    read: async name => (await orAbsent(s3.getObject(at(name))))?.Body as Readable | undefined,
    sizeOf: async name => (await orAbsent(s3.headObject(at(name))))?.ContentLength,
    async write(name, source) {
      const parts = partsOf(source);
      const first = (await parts.next()).value ?? Buffer.alloc(0);
      if (first.length < PART_SIZE) return void (await s3.putObject({...at(name), Body: first}));
      await writeParts(
        name,
        (async function* () {
          yield first;
          yield* parts;
        })(),
      );
    },
    close: () => fetcher.close(),
  };
}

/** The short last part comes only once the source has ended well. */
async function* partsOf(
  source: AsyncIterable<Buffer> | Buffer[],
): AsyncGenerator<Buffer, undefined> {
  let [chunks, size]: [Buffer[], number] = [[], 0];
  for await (const chunk of source) {
    chunks.push(chunk);
    for (size += chunk.length; size >= PART_SIZE; size -= PART_SIZE) {
      const all = Buffer.concat(chunks);
      // Some hosts want all parts but the last to be of one size.
      yield all.subarray(0, PART_SIZE);
      chunks = [all.subarray(PART_SIZE)];
    }
  }
  if (size) yield Buffer.concat(chunks);
}

async function orAbsent<T>(asking: Promise<T>): Promise<T | undefined> {
  return asking.catch((error: Error) => {
    if (/^(NoSuchKey|NotFound)$/.test(error.name)) return undefined;
    throw error;
  });
}

function send(fetcher: Fetcher, request: SignedRequest): Promise<Answer> {
  const {method, protocol, hostname, port, path, query, headers, body} = request;
  const search = Object.entries(query).map(pair => pair.map(encodeURIComponent).join('='));
  const options = {
    url: `${protocol}//${hostname}${port ? `:${port}` : ''}${path}${search.length ? '?' : ''}${search.join('&')}`,
    method,
    headers: {...headers, 'accept-encoding': 'identity'},
    body: typeof body === 'string' ? Buffer.from(body) : body,
    followRedirects: false,
    retries: 0,
  };
  return new Promise((resolve, reject) => {
    fetcher
      .fetch(options, reply => {
        const [statusCode, passed] = [reply.status, new PassThrough()];
        resolve({
          response: {statusCode, headers: reply.headers as Record<string, string>, body: passed},
        });
        // The fetcher drops the reply once this has settled.
        return new Promise(done => pipeline(reply.rawBody, passed, done));
      })
      .catch((error: Error) =>
        // The SDK tries again after what it knows as a passing fault.
        reject(
          isBacklotError(error, 'ERR_INCOMPLETE') ? Object.assign(error, {$retryable: {}}) : error,
        ),
      );
  });
}
