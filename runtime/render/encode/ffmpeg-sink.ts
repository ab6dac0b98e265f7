// Getting pixels out of the browser is the slow part, so only those that changed go, in batches.
import type {RenderPage} from '../protocol.js';
import {PatchWriter} from './frame-patch.js';
import type {RawFrames} from './raw-frames.js';
import {toBase64, type Sink} from './sink.js';
import {upload} from './upload.js';

// FFmpeg waits for a batch to fill, and the page waits for the last ones to be encoded.
const BATCH_BYTES = 2 ** 20;
const BATCH_PICTURES = 8;
// A request costs more than a call through DevTools, but each of its bytes a fifth as much.
const LEAST_UPLOAD_BYTES = 2 ** 17;

export function createFfmpegSink(frames: RawFrames): Sink {
  const patches = new PatchWriter(frames.frame);
  let pictures = 0;
  let sent = Promise.resolve();

  async function flush(): Promise<void> {
    pictures = 0;
    await sent;
    sent = send(patches.take());
    // Awaited by the next call.
    sent.catch(() => undefined);
  }

  return {
    async add(picture) {
      const spans = await frames.update(picture);
      if (!spans.length) return patches.repeat();
      patches.add(spans);
      if (++pictures >= BATCH_PICTURES || patches.bytes >= BATCH_BYTES) await flush();
    },
    repeat: () => Promise.resolve(patches.repeat()),
    async finish() {
      await flush();
      return void (await sent);
    },
  };
}

async function send(batch: Uint8Array): Promise<void> {
  const {backlotFrame} = window as unknown as RenderPage;
  if (batch.length < LEAST_UPLOAD_BYTES) return backlotFrame({data: toBase64(batch)});
  const id = crypto.randomUUID();
  await backlotFrame({data: '', upload: {id, bytes: batch.length}});
  await upload(id, batch);
}
