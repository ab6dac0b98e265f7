// Takes the batches of frames that are too large for DevTools, which a page announces and then posts.
import type {IncomingMessage, ServerResponse} from 'node:http';
import {backlotError} from '../../../runtime/errors.js';
import type {Upload} from '../../../runtime/render/packets.js';

const expected = new Map<string, {bytes: number; resolve: (data: Uint8Array) => void}>();

/** Stays pending if the post fails, which the page reports. Rejects with the signal's reason. */
export function expectUpload({id, bytes}: Upload, signal: AbortSignal): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const giveUp = (): void => (expected.delete(id), reject(signal.reason as Error));
    signal.addEventListener('abort', giveUp);
    expected.set(id, {
      bytes,
      resolve: data => (signal.removeEventListener('abort', giveUp), resolve(data)),
    });
  });
}

/** The handler of `UPLOAD_ROUTE`. The query is the upload's id, which only its page knows. */
export async function receiveUpload(
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const id = request.url!.split('?')[1] ?? '';
  const upload = expected.get(id);
  if (upload?.bytes !== Number(request.headers['content-length']))
    throw backlotError('ERR_INVALID_INPUT', 'No render is waiting for these frames.');
  expected.delete(id);
  upload.resolve(Buffer.concat((await request.toArray()) as Buffer[]));
  response.writeHead(204).end();
}
