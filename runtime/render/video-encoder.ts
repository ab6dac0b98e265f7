import {backlotError, messageOf} from '../errors.js';
import {EncodedPacket, type EncodedVideoPacketSource} from '../vendor/mediabunny.js';
import {relabel} from './colour.js';
import type {OutputSettings} from './protocol.js';
import type {Clip, Sink} from './sink.js';

const BITS_PER_PIXEL = {low: 0.03, medium: 0.07, high: 0.15, best: 0.4};
const KEY_FRAME_SECONDS = 5;
// Each frame that waits holds its pixels.
const LONGEST_QUEUE = 4;

// H.264 levels, by the macroblocks that they allow in a frame and in a second.
const AVC_LEVELS: [level: number, perFrame: number, perSecond: number][] = [
  [40, 8192, 245_760],
  [42, 8704, 522_240],
  [51, 36_864, 983_040],
  [52, 36_864, 2_073_600],
];

/** Encodes frames with WebCodecs, and hands the packets to the muxer. */
export async function createVideoEncoder(
  track: EncodedVideoPacketSource,
  {format, quality}: OutputSettings,
  clip: Clip,
): Promise<Sink> {
  const {fps} = clip;
  // Chroma is stored for blocks of 2 by 2.
  const [width, height] = [clip.width & ~1, clip.height & ~1];
  const bitrate = Math.round(Math.max(width * height * fps * BITS_PER_PIXEL[quality], 500_000));
  const config = await supportedConfig(format, {width, height, bitrate, framerate: fps});

  let failure: Error | undefined;
  let muxed = Promise.resolve();
  let wake = (): void => undefined;
  const encoder = new VideoEncoder({
    output(chunk, meta) {
      muxed = muxed
        .then(() => track.add(EncodedPacket.fromEncodedChunk(chunk), relabel(meta)))
        .catch((error: Error) => void (failure ??= error));
    },
    error(error) {
      failure ??= backlotError(
        'ERR_RENDER',
        `The video encoder failed: ${messageOf(error)} Try another --format or a smaller --scale.`,
      );
      wake();
    },
  });
  encoder.configure(config);
  encoder.ondequeue = () => wake();

  return {
    async add(canvas, index) {
      while (!failure && encoder.encodeQueueSize >= LONGEST_QUEUE)
        await new Promise<void>(resolve => (wake = resolve));
      await muxed;
      if (failure) throw failure;
      const timing = {timestamp: Math.round((index * 1e6) / fps), duration: Math.round(1e6 / fps)};
      const frame = new VideoFrame(canvas, {
        ...timing,
        alpha: 'discard',
        visibleRect: {x: 0, y: 0, width, height},
      });
      encoder.encode(frame, {keyFrame: index % Math.ceil(fps * KEY_FRAME_SECONDS) === 0});
      frame.close();
    },
    async finish() {
      await encoder.flush().catch((error: Error) => (failure ??= error));
      await muxed;
      if (failure) throw failure;
    },
  };
}

async function supportedConfig(
  format: string,
  settings: Omit<VideoEncoderConfig, 'codec'>,
): Promise<VideoEncoderConfig> {
  const blocks = Math.ceil(settings.width / 16) * Math.ceil(settings.height / 16);
  const [level = 62] =
    AVC_LEVELS.find(
      ([, perFrame, perSecond]) => blocks <= perFrame && blocks * settings.framerate! <= perSecond,
    ) ?? [];
  // High, Main, then Baseline profile.
  const codecs =
    format === 'mp4'
      ? ['6400', '4d00', '42e0'].map(profile => `avc1.${profile}${level.toString(16)}`)
      : ['vp09.00.51.08'];
  for (const codec of codecs) {
    const {supported} = await VideoEncoder.isConfigSupported({...settings, codec}).catch(() => ({
      supported: false,
    }));
    if (supported) return {...settings, codec};
  }
  throw backlotError(
    'ERR_RENDER',
    `This browser cannot encode ${format} at ${settings.width}×${settings.height}. Try another --format or --scale, or point CHROME_PATH at Chrome.`,
  );
}
