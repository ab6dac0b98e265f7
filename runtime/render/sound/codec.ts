// Encodes a mix, and decodes it again.
import {
  AudioBufferSource,
  MkvOutputFormat,
  NullTarget,
  Output,
  registerAacEncoder,
  registerMp3Encoder,
} from '../../vendor/mediabunny-sound.js';
import type {SoundCodec} from '../formats.js';
import type {Packet} from '../packets.js';
import {SAMPLE_RATE, silence, type Stereo, type Stretches} from './stereo.js';

const BITRATE = 192_000;
const DECODED_AT_ONCE = 100;

export async function encodeStretches(
  sound: Stretches,
  codec: SoundCodec,
  onPacket: (packet: Packet) => void,
): Promise<AudioDecoderConfig> {
  // Even where the browser has one: this one reports its delay, so players can skip it.
  if (codec === 'aac') registerAacEncoder();
  if (codec === 'mp3') registerMp3Encoder();
  let config: AudioDecoderConfig | undefined;
  const source = new AudioBufferSource({
    codec,
    bitrate: BITRATE,
    onEncodedPacket({data, timestamp, duration}, meta) {
      config ??= meta?.decoderConfig;
      onPacket({data, isKey: true, time: timestamp, duration});
    },
  });
  // The library encodes only for a file, though the packets are all that is wanted.
  const output = new Output({format: new MkvOutputFormat(), target: new NullTarget()});
  output.addAudioTrack(source);
  await output.start();
  for await (const stretch of sound) {
    const {length} = stretch[0];
    const buffer = new AudioBuffer({length, numberOfChannels: 2, sampleRate: SAMPLE_RATE});
    stretch.forEach((samples, channel) => buffer.copyToChannel(samples, channel));
    await source.add(buffer);
  }
  await output.finalize();
  return config!;
}

export async function canDecode(kind: SoundCodec): Promise<boolean> {
  if (typeof AudioDecoder === 'undefined') return false;
  const codec = kind === 'aac' ? 'mp4a.40.2' : kind;
  const config = {codec, numberOfChannels: 2, sampleRate: SAMPLE_RATE};
  return !!(await AudioDecoder.isConfigSupported(config)).supported;
}

/** What a player will make of the packets. */
export async function* decodePackets(
  packets: Packet[],
  config: AudioDecoderConfig,
): AsyncGenerator<Stereo> {
  const decoded: Stereo[] = [];
  let wake: (() => void) | undefined;
  const decoder = new AudioDecoder({
    output(data) {
      const stretch = silence(data.numberOfFrames);
      stretch.forEach((to, planeIndex) => data.copyTo(to, {planeIndex, format: 'f32-planar'}));
      data.close();
      decoded.push(stretch);
    },
    // The next call on the decoder throws.
    error: () => wake?.(),
  });
  decoder.ondequeue = () => wake?.();
  decoder.configure(config);
  for (const {data, time} of packets) {
    const timestamp = Math.round((time - packets[0]!.time) * 1e6);
    decoder.decode(new EncodedAudioChunk({type: 'key', timestamp, data}));
    while (decoder.decodeQueueSize > DECODED_AT_ONCE)
      await new Promise<void>(resolve => (wake = resolve));
    yield* decoded.splice(0);
  }
  await decoder.flush();
  decoder.close();
  yield* decoded;
}
