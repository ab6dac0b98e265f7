import {write, type Clip, type Sink} from './sink.js';

// Enough to overlap drawing with compressing, and few enough to keep memory flat.
const MOST_IN_FLIGHT = 3;

export function createPngSink({firstFrame}: Clip): Sink {
  const inFlight: Promise<void>[] = [];
  return {
    async add(canvas, index) {
      // `toBlob` waits for idle time, which a render never has.
      const copy = new OffscreenCanvas(canvas.width, canvas.height);
      copy.getContext('2d', {willReadFrequently: true})!.drawImage(canvas, 0, 0);
      const sent = copy
        .convertToBlob()
        .then(async blob => write(firstFrame + index, new Uint8Array(await blob.arrayBuffer())));
      // Awaited below, perhaps after it has failed.
      sent.catch(() => undefined);
      if (inFlight.push(sent) >= MOST_IN_FLIGHT) await inFlight.shift();
    },
    async finish() {
      await Promise.all(inFlight);
    },
  };
}
