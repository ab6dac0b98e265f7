// Encodes a segment with WebCodecs.
import {BT709} from '../packets.js';
import type {OutputSettings} from '../protocol.js';
import {encoderFor, isHardware} from './encoder-config.js';
import {H264Repeater} from './h264-repeater.js';
import {toStreamConfig, type Outbox, type PictureFormat, type Sink} from './sink.js';
import {SHORT_QUEUE, StreamEncoder} from './stream-encoder.js';
import {yuvPictureFor} from './yuv-picture.js';

const KEY_FRAME_SECONDS = 5;
// The encoder catches up while the picture stands still. Each frame that waits holds its pixels.
const QUEUED_BYTES = 96 * 2 ** 20;
const MOST_QUEUED = 32;

/** A page has one encoder, so once a segment has shown this, the next need not wait to see. */
let isKnownToRepeat = false;

export async function createVideoSink(
  output: OutputSettings,
  format: PictureFormat,
  outbox: Outbox,
): Promise<Sink> {
  const {width, height, fps} = format;
  const [choice, yuv] = await Promise.all([
    encoderFor(output, format),
    yuvPictureFor(width, height),
  ]);
  const colour = new StreamEncoder(choice);
  const alpha = output.transparent ? new StreamEncoder(choice) : undefined;
  const fitting = Math.floor(QUEUED_BYTES / (width * height * 1.5));
  const longestQueue = Math.min(Math.max(fitting, SHORT_QUEUE), MOST_QUEUED);
  // Only OpenH264 is known to answer each frame before it gets the next, and to use one reference.
  const mayRepeat = output.format === 'mp4' && !isHardware(choice);
  let repeater: H264Repeater | undefined;
  let frames = 0;
  let first: Promise<void> | undefined;
  /** Packets leave in order, each after the one before. */
  let sent = Promise.resolve();

  function send(next: () => Promise<void>): void {
    sent = sent.then(next);
    sent.catch(() => undefined);
  }

  function encode(time: number, keyFrame: boolean): void {
    const timing = {timestamp: Math.round((time * 1e6) / fps), duration: Math.round(1e6 / fps)};
    const encoding = colour.encode(yuv.toVideoFrame(timing), keyFrame);
    const encodingAlpha = alpha?.encode(yuv.toAlphaFrame(timing), keyFrame);
    send(async () => {
      const [{data, isKey}, mask] = await Promise.all([encoding, encodingAlpha]);
      if (!time && mayRepeat)
        repeater = H264Repeater.for(
          new Uint8Array(colour.decoderConfig!.description as ArrayBuffer),
        );
      isKnownToRepeat ||= !!repeater;
      await outbox.add({data: repeater?.renumber(data) ?? data, alpha: mask?.data, isKey, time});
    });
    first ??= sent;
  }

  /** Takes the picture that `yuv` holds. */
  async function addHeld(isChanged: boolean): Promise<void> {
    const time = frames++;
    const keyFrame = time % Math.ceil(fps * KEY_FRAME_SECONDS) === 0;
    if (!isChanged && mayRepeat && !isKnownToRepeat) await first;
    if (!isChanged && !keyFrame && mayRepeat && isKnownToRepeat)
      return send(() => outbox.add({data: repeater!.repeat(), isKey: false, time}));
    await colour.room(longestQueue);
    await alpha?.room(longestQueue);
    encode(time, keyFrame);
  }

  return {
    async add(picture) {
      const {rows} = await yuv.update(picture, output.transparent);
      await addHeld(rows > 0);
    },
    repeat: () => addHeld(false),
    async finish() {
      await Promise.all([colour.close(), alpha?.close()]);
      await sent;
      await outbox.flush();
      return toStreamConfig({...colour.decoderConfig!, colorSpace: BT709});
    },
  };
}
