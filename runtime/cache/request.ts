// Turns the arguments of `cache()` into an identity and a request.
import {backlotError} from '../errors.js';
import {labelOf} from '../http/label.js';
import {addressOf, identifyKey, identifyRequest} from './identity.js';
import {sha256Hex} from './sha256.js';
import type {AssetRequest, CachedOptions, CacheInput, Identity} from './types.js';

export interface Call {
  input: CacheInput;
  options: CachedOptions;
  written: string;
  url: URL;
  address: string;
  method: string;
  body: BodyInit | Request | undefined;
}

// Blobs, forms, streams and Requests can only be read asynchronously, but `cached()` cannot wait.
const readBodies = new WeakMap<object, Promise<Blob>>();
const bodyDigests = new WeakMap<object, string>();

export function parseCall(input: CacheInput, options: CachedOptions, ignored: string[] = []): Call {
  const request = input instanceof Request ? input : undefined;
  const written = request?.url ?? (input instanceof URL ? input.href : (input as string));
  const page = globalThis.location as Location | undefined;
  let url: URL | undefined;
  try {
    if (typeof written === 'string' && written) url = new URL(written, page?.href);
  } catch {
    // Reported below.
  }
  if (!url || !/^(https?|data|blob):/.test(url.protocol)) {
    throw backlotError(
      'ERR_INVALID_INPUT',
      `Cannot cache "${String(written).split('?')[0]}". Pass an http(s) URL or a Request.`,
    );
  }
  const method = (options.fetchOptions?.method ?? request?.method ?? 'GET').toUpperCase();
  const address = addressOf(url, [...ignored, ...(options.ignoreParams ?? [])], page?.origin);
  const body = options.fetchOptions?.body ?? (method === 'GET' ? undefined : request);
  return {input, options, written, url, address, method, body};
}

/** Undefined while the body has not been through `readBody`. */
export function identify(call: Call): Identity | undefined {
  const {cacheKey, cacheKeyOptions} = call.options;
  if (cacheKey) return identifyKey(cacheKey, labelOf(call.url));
  const bodyDigest = digestOf(call.body);
  if (bodyDigest === undefined) return undefined;
  const range = headersOf(call)?.get('range');
  return identifyRequest(call.url, call.address, {...call, bodyDigest, range, cacheKeyOptions});
}

function digestOf(body: Call['body']): string | undefined {
  if (body === undefined) return '';
  if (typeof body === 'string' || body instanceof URLSearchParams) return hashBody(String(body));
  if (body instanceof ArrayBuffer) return hashBody(new Uint8Array(body));
  if (ArrayBuffer.isView(body)) {
    return hashBody(new Uint8Array(body.buffer, body.byteOffset, body.byteLength));
  }
  return bodyDigests.get(body);
}

function hashBody(body: string | Uint8Array): string {
  return body.length ? sha256Hex(body) : '';
}

function headersOf({input, options}: Call): Headers | undefined {
  const headers = options.fetchOptions?.headers ?? (input as Partial<Request>).headers;
  return headers && new Headers(headers);
}

/** Reads a body that only opens asynchronously, so that `identify` knows it. */
export async function readBody({body}: Call): Promise<void> {
  if (!(body instanceof FormData) && digestOf(body) !== undefined) return;
  const blob = await blobOf(body!);
  // A form's boundary is random, so its fields stand for it.
  const form = /^multipart\/form-data/.test(blob.type)
    ? await new Response(blob).formData().catch(() => undefined)
    : undefined;
  const fields = await Promise.all(
    [...(form ?? [])].map(async ([name, value]) =>
      typeof value === 'string' ? [name, value] : [name, value.name, await hashBlob(value)],
    ),
  );
  bodyDigests.set(body as object, form ? sha256Hex(JSON.stringify(fields)) : await hashBlob(blob));
}

async function hashBlob(blob: Blob): Promise<string> {
  return hashBody(new Uint8Array(await blob.arrayBuffer()));
}

function blobOf(body: BodyInit | Request): Promise<Blob> {
  const read = async (): Promise<Blob> => {
    const message = body instanceof Request ? body.clone() : new Response(body);
    const blob = await message.blob();
    // A Blob lowercases its type, which would break a form's boundary.
    const value = message.headers.get('content-type') ?? '';
    return Object.defineProperty(blob, 'type', {value});
  };
  if (!(body instanceof ReadableStream)) return read();
  if (!readBodies.has(body)) readBodies.set(body, read());
  return readBodies.get(body)!;
}

export async function toRequest(call: Call): Promise<AssetRequest> {
  const {input, url, method, options} = call;
  const headers = headersOf(call) ?? new Headers();
  const blob = call.body === undefined ? undefined : await blobOf(call.body);
  if (blob?.type && !headers.has('content-type')) headers.set('content-type', blob.type);
  const {credentials, redirect} = input as Partial<Request>;
  const body = blob?.size ? blob : undefined;
  return {
    url: /^https?:\/\//i.test(call.written) ? call.written : url.href,
    local: !url.host || call.address[0] === '/',
    init: {credentials, redirect, ...options.fetchOptions, method, headers, body},
  };
}
