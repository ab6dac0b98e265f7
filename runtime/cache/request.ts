// Turns the arguments of `cache()` into an identity and a request.
import {backlotError} from '../errors.js';
import {labelOf, redact} from '../http/label.js';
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
  headers: Headers;
  body: BodyInit | Request | undefined;
}

// Blobs, forms, streams and Requests can only be read asynchronously, but `cached()` cannot wait.
const bodyDigests = new WeakMap<object, string>();

export function parseCall(input: CacheInput, options: CachedOptions, ignored: string[] = []): Call {
  const request = input instanceof Request ? input : undefined;
  const written = request?.url ?? (input instanceof URL ? input.href : (input as string));
  const page = globalThis.location as Location | undefined;
  const init = options.fetchOptions;
  try {
    const url = new URL(written, page?.href);
    if (written.trim() && /^(https?|data|blob):/.test(url.protocol)) {
      const method = (init?.method ?? request?.method ?? 'GET').toUpperCase();
      const headers = new Headers(init?.headers ?? request?.headers);
      const address = addressOf(url, ignored.concat(options.ignoreParams ?? []), page?.origin);
      const body = init?.body ?? (method === 'GET' ? undefined : request);
      return {input, options, written, url, address, method, headers, body};
    }
  } catch {
    // The browser's own message would quote the URL or a header.
  }
  throw backlotError(
    'ERR_INVALID_INPUT',
    `Cannot cache "${redact(String(written))}". Check the URL and headers.`,
  );
}

/** Undefined while the body has not been through `digestBody`. */
export function identify(call: Call, bodyDigest = knownDigest(call.body)): Identity | undefined {
  const {cacheKey, cacheKeyOptions} = call.options;
  if (cacheKey) return identifyKey(cacheKey, labelOf(call.url));
  if (bodyDigest === undefined) return undefined;
  const {url, address, written, method} = call;
  const range = call.headers.get('range');
  return identifyRequest(url, address, {written, method, bodyDigest, range, cacheKeyOptions});
}

function knownDigest(body: Call['body'] = ''): string | undefined {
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

/** The digest of the body as it was when `request` was made from it. */
export async function digestBody({body}: Call, request: Promise<AssetRequest>): Promise<string> {
  let digest = body instanceof FormData ? undefined : knownDigest(body);
  if (digest !== undefined) return digest;
  const {init} = await request;
  // A form's boundary is random, so its fields stand for it.
  const form = init.headers.get('content-type')?.startsWith('multipart/')
    ? await new Response(init.body, init).formData().catch(() => undefined)
    : undefined;
  const fields = [];
  for (const [name, value] of form ?? [])
    fields.push([name, (value as File).name, await hashPart(value)]);
  digest = await hashPart(form ? JSON.stringify(fields) : init.body);
  bodyDigests.set(body as object, digest);
  return digest;
}

async function hashPart(part: string | Blob | undefined): Promise<string> {
  return hashBody(new Uint8Array(await new Response(part).arrayBuffer()));
}

/** Like `fetch`, it copies the body at once, so the caller may change or reuse it. */
export async function toRequest(call: Call): Promise<AssetRequest> {
  const {input, url, method, options, headers} = call;
  const {credentials, redirect} = input as Partial<Request>;
  const init: AssetRequest['init'] = {
    credentials,
    redirect,
    ...options.fetchOptions,
    method,
    headers,
    body: undefined,
  };
  if (call.body) {
    try {
      const message = call.body instanceof Request ? call.body.clone() : new Response(call.body);
      const type = headers.get('content-type') ?? message.headers.get('content-type');
      if (type) headers.set('content-type', type);
      init.body = await message.blob();
    } catch {
      throw backlotError('ERR_INVALID_INPUT', `${labelOf(url)}: the body is used. Pass a new one.`);
    }
  }
  return {
    url: /^https?:\/\//i.test(call.written) ? call.written : url.href,
    local: !url.host || call.address[0] === '/',
    init,
  };
}
