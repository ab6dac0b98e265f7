import {isVideo} from '../formats.js';
import type {OutputSettings} from '../protocol.js';
import {describeChoice, encoderFor} from './encoder-config.js';
import {createFfmpegSink} from './ffmpeg-sink.js';
import {createGifSink, createImageSink} from './image-sinks.js';
import {rgbaFrames, yuvFrames} from './raw-frames.js';
import {Outbox, type PictureFormat, type Sink} from './sink.js';
import {createVideoSink} from './video-sink.js';

export async function createSink(
  output: OutputSettings,
  format: PictureFormat,
  stream = 0,
): Promise<Sink> {
  const outbox = new Outbox(stream);
  if (output.format === 'png' || output.format === 'jpeg')
    return createImageSink(output.format, format, outbox);
  if (output.format === 'gif') return createGifSink(format, outbox);
  return output.encoder === 'ffmpeg'
    ? createFfmpegSink(output.format === 'mov' ? rgbaFrames(format) : await yuvFrames(format))
    : createVideoSink(output, format, outbox);
}

/** Names the WebCodecs encoder that `createSink` runs, as in `avc1.640028, hardware, quantizer 22`. */
export async function describeEncoder(
  output: OutputSettings,
  format: PictureFormat,
): Promise<string | undefined> {
  if (!isVideo(output.format) || output.encoder === 'ffmpeg') return undefined;
  return describeChoice(await encoderFor(output, format));
}
