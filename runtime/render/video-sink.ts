import type {Cue} from '../scene/cues.js';
import {
  AudioBufferSource,
  EncodedVideoPacketSource,
  Mp4OutputFormat,
  Output,
  registerAacEncoder,
  StreamTarget,
  WebMOutputFormat,
} from '../vendor/mediabunny.js';
import {Mixer, SAMPLE_RATE} from './mixer.js';
import type {OutputSettings} from './protocol.js';
import {write, type Clip, type Sink} from './sink.js';
import {createVideoEncoder} from './video-encoder.js';

const AUDIO_BITRATE = 192_000;
const MIXED_AT_ONCE = 2 * SAMPLE_RATE;
const AAC_PACKET = 1024;

export async function createVideoSink(
  settings: OutputSettings,
  clip: Clip,
  cues: Cue[],
): Promise<Sink> {
  const {fps, frames, firstFrame} = clip;
  const isMp4 = settings.format === 'mp4';
  const samplesUpTo = (frame: number): number => Math.round((frame * SAMPLE_RATE) / fps);
  const stream = new WritableStream<{data: Uint8Array; position: number}>({
    write: ({data, position}) => write(position, data),
  });
  const output = new Output({
    // Room for the index is kept at the front, so that the file starts fast and still streams to disk.
    format: isMp4 ? new Mp4OutputFormat({fastStart: 'reserve'}) : new WebMOutputFormat(),
    target: new StreamTarget(stream, {chunked: true, chunkSize: 2 ** 21}),
  });
  const videoTrack = new EncodedVideoPacketSource(isMp4 ? 'avc' : 'vp9');
  output.addVideoTrack(videoTrack, {frameRate: fps, maximumPacketCount: frames});

  const audioTrack = cues.length
    ? new AudioBufferSource({codec: isMp4 ? 'aac' : 'opus', bitrate: AUDIO_BITRATE})
    : undefined;
  if (audioTrack) {
    // Even where the browser has one: this one reports its delay, so players can skip it.
    if (isMp4) registerAacEncoder();
    output.addAudioTrack(audioTrack, {
      maximumPacketCount: Math.ceil(samplesUpTo(frames) / AAC_PACKET) + 16,
    });
  }
  const video = await createVideoEncoder(videoTrack, settings, clip);
  await output.start();

  const mixer = new Mixer(cues);
  let mixed = 0;
  return {
    async add(canvas, index) {
      // The muxer holds one track's packets until the other catches up, so sound keeps pace.
      while (audioTrack && mixed < samplesUpTo(index + 1)) {
        const length = Math.min(MIXED_AT_ONCE, samplesUpTo(frames) - mixed);
        if (length <= 0) break;
        await audioTrack.add(await mixer.mix(samplesUpTo(firstFrame) + mixed, length));
        mixed += length;
      }
      await video.add(canvas, index);
    },
    async finish() {
      await video.finish();
      await output.finalize();
    },
  };
}
