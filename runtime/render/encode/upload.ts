// Posts bytes to the renderer's server. A worker does it, since DevTools keeps the body of every
// request that the page itself makes, and a project's code may watch the page's `fetch`.
import {renderError} from '../../errors.js';
import {UPLOAD_ROUTE} from '../packets.js';

// It answers with the cause of a failure, or with nothing.
const SOURCE = `onmessage = ({data: {url, body}, ports: [port]}) =>
  fetch(url, {method: 'POST', body})
    .then(({ok, status}) => (ok ? '' : 'status ' + status), String)
    .then(cause => port.postMessage(cause));`;

let worker: Worker | undefined;

/** The server must have been told of `id`. Takes the bytes away from the caller. */
export async function upload(id: string, body: Uint8Array): Promise<void> {
  const sender = (worker ??= new Worker(
    URL.createObjectURL(new Blob([SOURCE], {type: 'text/javascript'})),
  ));
  const {port1, port2} = new MessageChannel();
  const cause = await new Promise<string>(resolve => {
    port1.onmessage = ({data}: MessageEvent<string>) => resolve(data);
    sender.onerror = () => resolve('the worker did not start');
    const url = `${location.origin}/${UPLOAD_ROUTE}?${id}`;
    sender.postMessage({url, body}, [port2, body.buffer]);
  });
  port1.close();
  if (cause)
    throw renderError(
      'encoder',
      `The page could not send its frames to FFmpeg (${cause}). Use --encoder webcodecs.`,
    );
}
