import type {Outbox, PictureFormat, Sink} from './sink.js';
import {yuvPictureFor} from './yuv-picture.js';

// Enough to overlap drawing with compressing, and few enough to keep memory flat.
const MOST_IN_FLIGHT = 3;
const JPEG_QUALITY = 0.92;
const SAME_AGAIN = new Uint8Array();

export async function createImageSink(
  type: 'png' | 'jpeg',
  {width, height}: PictureFormat,
  outbox: Outbox,
): Promise<Sink> {
  const watcher = await yuvPictureFor(width, height);
  const inFlight: Promise<Uint8Array>[] = [];
  let time = 0;
  const sendOldest = async (): Promise<void> =>
    outbox.add({data: await inFlight.shift()!, isKey: true, time: time++});
  async function enqueue(data: Promise<Uint8Array>): Promise<void> {
    if (inFlight.push(data) >= MOST_IN_FLIGHT) await sendOldest();
  }
  const repeat = (): Promise<void> => enqueue(Promise.resolve(SAME_AGAIN));
  return {
    async add(picture) {
      const {rows} = await watcher.update(picture);
      await (rows ? enqueue(compress(picture.canvas, type)) : repeat());
    },
    repeat,
    async finish() {
      while (inFlight.length) await sendOldest();
      return void (await outbox.flush());
    },
  };
}

export async function compress(
  canvas: HTMLCanvasElement,
  type: 'png' | 'jpeg',
): Promise<Uint8Array> {
  // `toBlob` waits for idle time, which a render never has.
  const copy = new OffscreenCanvas(canvas.width, canvas.height);
  copy.getContext('2d', {willReadFrequently: true})!.drawImage(canvas, 0, 0);
  const file = await copy.convertToBlob({type: `image/${type}`, quality: JPEG_QUALITY});
  return new Uint8Array(await file.arrayBuffer());
}

export async function createGifSink({width, height}: PictureFormat, outbox: Outbox): Promise<Sink> {
  const {createGifEncoder, unchangedFrame} = await import('./gif-frames.js');
  const encode = createGifEncoder(width, height);
  let time = 0;
  return {
    async add({canvas}) {
      const frame = new VideoFrame(canvas, {timestamp: 0, alpha: 'discard'});
      const rgba = new Uint8ClampedArray(width * height * 4);
      await frame.copyTo(rgba, {format: 'RGBA'});
      frame.close();
      await outbox.add({data: encode(rgba), isKey: !time, time: time++});
    },
    repeat: () => outbox.add({data: unchangedFrame(), isKey: false, time: time++}),
    finish: async () => void (await outbox.flush()),
  };
}
