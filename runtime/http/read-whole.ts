import {backlotError, isBacklotError} from '../errors.js';
import {checkSize, incompleteError, timeoutError} from './failures.js';

/**
 * The one way that a reply of `fetch` is read. `send` may refuse a reply by throwing. It gives up
 * after `timeout` ms of silence, and `unreachable` is its message for a host that never answers.
 */
export async function readWhole(
  send: (signal: AbortSignal) => Promise<Response>,
  asset: string,
  unreachable: string,
  timeout: number,
  maxFileSize = Infinity,
): Promise<[body: Blob, head: Pick<Response, 'status' | 'headers'>]> {
  const controller = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const restartTimer = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => controller.abort(), timeout);
  };
  let response: Response | undefined;
  let size = 0;
  try {
    restartTimer();
    response = await send(controller.signal);
    const {headers} = response;
    checkSize(asset, Number(headers.get('content-length')), maxFileSize);
    const meter = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, output): void {
        restartTimer();
        checkSize(asset, (size += chunk.length), maxFileSize);
        output.enqueue(chunk);
      },
    });
    return [await new Response(response.body?.pipeThrough(meter), {headers}).blob(), response];
  } catch (error) {
    if (isBacklotError(error)) throw error;
    // The browser hides the meter's own error.
    checkSize(asset, size, maxFileSize);
    if (controller.signal.aborted) throw timeoutError(asset, timeout);
    throw response ? incompleteError(asset) : backlotError('ERR_NETWORK', unreachable);
  } finally {
    clearTimeout(timer);
    controller.abort();
  }
}
