import type {OutputSettings} from '../protocol.js';
import {describeChoice, encoderFor} from './encoder-config.js';
import {createFfmpegSink} from './ffmpeg-sink.js';
import {createGifSink, createPngSink} from './image-sinks.js';
import type {PictureFormat, Sink} from './sink.js';
import {createVideoSink} from './video-sink.js';

export function createSink(output: OutputSettings, format: PictureFormat): Sink | Promise<Sink> {
  if (output.format === 'png') return createPngSink(format);
  if (output.format === 'gif') return createGifSink(format);
  return output.encoder === 'ffmpeg' ? createFfmpegSink(format) : createVideoSink(output, format);
}

/** Names the WebCodecs encoder that `createSink` runs, as in `avc1.640028, hardware, quantizer 22`. */
export async function describeEncoder(
  output: OutputSettings,
  format: PictureFormat,
): Promise<string | undefined> {
  if (output.format === 'png' || output.format === 'gif' || output.encoder === 'ffmpeg')
    return undefined;
  return describeChoice(await encoderFor(output, format));
}
