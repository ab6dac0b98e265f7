import {backlotError, isBacklotError} from '../errors.js';
import {incompleteError, timeoutError} from '../http/failures.js';

export type Fetch = (request: Request, timeout: number) => Promise<Response>;

export interface Exchange extends Pick<Response, 'status' | 'headers'> {
  bytes: Uint8Array;
}

/** Reads a whole reply, and gives up after `timeout` ms of silence. */
export async function exchange(
  send: Fetch,
  url: string,
  headers: HeadersInit,
  name: string,
  timeout: number,
): Promise<Exchange> {
  const controller = new AbortController();
  let timer = setTimeout(() => controller.abort(), timeout);
  let response: Response | undefined;
  try {
    // A browser's own cache would answer for GitHub for a minute.
    response = await send(
      new Request(url, {headers, signal: controller.signal, cache: 'no-store'}),
      timeout,
    );
    const chunks: BlobPart[] = [];
    const reader = response.body?.getReader();
    for (let chunk; (chunk = (await reader?.read())?.value);) {
      clearTimeout(timer);
      timer = setTimeout(() => controller.abort(), timeout);
      chunks.push(chunk);
    }
    return {
      status: response.status,
      headers: response.headers,
      bytes: new Uint8Array(await new Blob(chunks).arrayBuffer()),
    };
  } catch (error) {
    if (controller.signal.aborted) throw timeoutError(name, timeout);
    if (isBacklotError(error)) throw error;
    if (response) throw incompleteError(name);
    throw backlotError(
      'ERR_NETWORK',
      `GitHub is unreachable for ${name}. Check the connection, the token and baseUrl.`,
    );
  } finally {
    clearTimeout(timer);
  }
}
