import {backlotError, isBacklotError} from '../../errors.js';
import {
  checkSize,
  incompleteError,
  isHostDown,
  statusError,
  timeoutError,
} from '../../http/failures.js';
import {DEFAULT_RETRIES, DEFAULT_TIMEOUT, withRetries} from '../../http/retry.js';
import type {AssetRequest, Wanted} from '../types.js';

export interface BrowserFetch {
  /** Whether there is an old copy to fall back on. */
  hasOldCopy: boolean;
  maxFileSize?: number;
  /** What to do when the host cannot be reached. */
  remedy?: string;
}

/** Fetches from the page, under CORS. Undefined means that the old copy must do. */
export async function fetchInBrowser(
  wanted: Wanted,
  request: AssetRequest,
  settings: BrowserFetch,
): Promise<Blob | undefined> {
  const retries = settings.hasOldCopy ? 0 : DEFAULT_RETRIES;
  try {
    return await withRetries(request.init.method, retries, () =>
      download(wanted, request, settings),
    );
  } catch (error) {
    if (!settings.hasOldCopy || !isHostDown(error)) throw error;
    console.warn(`[backlot] Using the old copy. ${error.message}`);
    return undefined;
  }
}

async function download(
  {source, timeout = DEFAULT_TIMEOUT}: Wanted,
  {url, init}: AssetRequest,
  {maxFileSize = Infinity, remedy = 'Add the backlot() plugin.'}: BrowserFetch,
): Promise<Blob> {
  const controller = new AbortController();
  const {signal} = controller;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const restartTimer = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => controller.abort(), timeout);
  };
  let response: Response | undefined;
  try {
    restartTimer();
    // `no-cache` has the browser revalidate by ETag or date, with no preflight.
    response = await fetch(url, {cache: 'no-cache', ...init, integrity: '', signal});
    const {headers, status} = response;
    if (!response.ok) throw statusError(source, status, headers.get('retry-after'));
    checkSize(source, Number(headers.get('content-length')), maxFileSize);
    let size = 0;
    const meter = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, output): void {
        restartTimer();
        checkSize(source, (size += chunk.length), maxFileSize);
        output.enqueue(chunk);
      },
    });
    const body = new Response(response.body?.pipeThrough(meter), {headers});
    return await body.blob().catch((error: unknown) => {
      // The browser hides the stream's own error.
      checkSize(source, size, maxFileSize);
      throw error;
    });
  } catch (error) {
    if (isBacklotError(error)) throw error;
    if (signal.aborted) throw timeoutError(source, timeout);
    if (response) throw incompleteError(source);
    throw backlotError(
      'ERR_NETWORK',
      `${source} is unreachable or sends no CORS headers. ${remedy}`,
    );
  } finally {
    clearTimeout(timer);
    controller.abort();
  }
}
