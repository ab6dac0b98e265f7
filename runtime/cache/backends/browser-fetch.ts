import {isHostDown, statusError} from '../../http/failures.js';
import {readWhole} from '../../http/read-whole.js';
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
  {source: asset, timeout = DEFAULT_TIMEOUT}: Wanted,
  {url, init}: AssetRequest,
  {hasOldCopy, maxFileSize, remedy = 'Add the backlot() plugin.'}: BrowserFetch,
): Promise<Blob | undefined> {
  // `no-cache` has the browser revalidate by ETag or date, with no preflight.
  const send = async (signal: AbortSignal): Promise<Response> => {
    const response = await fetch(url, {cache: 'no-cache', ...init, integrity: '', signal});
    if (!response.ok)
      throw statusError(asset, response.status, response.headers.get('retry-after'));
    return response;
  };
  const unreachable = `${asset} is unreachable or sends no CORS headers. ${remedy}`;
  try {
    const [body] = await withRetries(init.method, hasOldCopy ? 0 : DEFAULT_RETRIES, () =>
      readWhole(send, asset, unreachable, timeout, maxFileSize),
    );
    return body;
  } catch (error) {
    if (!hasOldCopy || !isHostDown(error)) throw error;
    console.warn(`[backlot] Using the old copy. ${error.message}`);
    return undefined;
  }
}
