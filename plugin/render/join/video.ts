import {renderError} from '../../../runtime/errors.js';
import {createKeyIdSeparator} from '../../../runtime/render/encode/h264-key-ids.js';
import {withLevelAtLeast} from '../../../runtime/render/encode/h264-syntax.js';
import {avcLevel} from '../../../runtime/render/encode/levels.js';
import type {Packet, StreamConfig} from '../../../runtime/render/packets.js';
import {
  EncodedAudioPacketSource,
  EncodedPacket,
  EncodedVideoPacketSource,
  Mp4OutputFormat,
  Output as Muxer,
  StreamTarget,
  WebMOutputFormat,
} from '../../vendor/mediabunny.js';
import type {Output} from '../output/output.js';
import {readPackets} from '../store/packet-file.js';
import type {Joining} from './joining.js';

export async function writeVideo(
  packets: AsyncIterable<Packet>,
  joining: Joining,
  output: Output,
): Promise<void> {
  const {fps, frames, segments, sound, transparent} = joining;
  const isMp4 = joining.format === 'mp4';
  const first = segments[0]!;
  for (const {config} of segments) checkJoinable(first.config!, config!, joining.isHardware);
  const stream = new WritableStream<{data: Uint8Array; position: number}>({
    write: ({data, position}) => output.write(position, data),
  });
  const muxer = new Muxer({
    // Room for the index is kept at the front, so that the file starts fast and still streams to disk.
    format: isMp4 ? new Mp4OutputFormat({fastStart: 'reserve'}) : new WebMOutputFormat(),
    target: new StreamTarget(stream, {chunked: true, chunkSize: 2 ** 21}),
  });
  const video = new EncodedVideoPacketSource(isMp4 ? 'avc' : 'vp9');
  const audio = new EncodedAudioPacketSource(isMp4 ? 'aac' : 'opus');
  muxer.addVideoTrack(video, {
    frameRate: fps,
    maximumPacketCount: frames,
    canBeTransparent: transparent,
  });
  if (sound) muxer.addAudioTrack(audio, {maximumPacketCount: sound.packets});
  await muxer.start();

  const config = decoderConfigOf(first.config!);
  // OpenH264 knows no level above 5.2, and claims that one for whatever is beyond it.
  const description =
    isMp4 && withLevelAtLeast(config.description as Uint8Array, avcLevel(joining));
  const videoMeta = {decoderConfig: description ? {...config, description} : config};
  const separateKeyIds = description ? createKeyIdSeparator(description) : undefined;
  const audioMeta = sound && {
    decoderConfig: decoderConfigOf(sound.config!) as AudioDecoderConfig,
  };
  const sounds = sound && readPackets(sound.path);
  let next = sounds?.next().value as Packet | undefined;
  // The muxer holds one track's packets until the other catches up, so sound keeps pace.
  async function addSoundUpTo(seconds: number): Promise<void> {
    for (; next && next.time <= seconds; next = sounds!.next().value as Packet | undefined) {
      // An encoder fills its last packet up, which would outlast the picture.
      const duration = Math.min(next.duration!, frames / fps - next.time);
      if (duration > 0)
        await audio.add(new EncodedPacket(next.data, 'key', next.time, duration), audioMeta);
    }
  }

  try {
    for await (const {data, alpha, isKey, time} of packets) {
      await addSoundUpTo(time / fps);
      const packet = new EncodedPacket(
        separateKeyIds?.(data) ?? data,
        isKey ? 'key' : 'delta',
        time / fps,
        1 / fps,
        -1,
        undefined,
        {alpha},
      );
      await video.add(packet, videoMeta);
    }
    await addSoundUpTo(Infinity);
  } finally {
    sounds?.return(undefined);
  }
  await muxer.finalize();
}

/** A track has one decoder config, so a segment with another would be decoded wrongly. */
function checkJoinable(first: StreamConfig, next: StreamConfig, isHardware: boolean): void {
  const fields = ['codec', 'description', 'codedWidth', 'codedHeight'] as const;
  if (fields.every(field => first[field] === next[field])) return;
  if (isHardware)
    throw renderError(
      'hardware-encoder',
      'The hardware encoder changed its configuration between segments.',
    );
  throw renderError(
    'encoder',
    'The segments come from different encoders, and cannot be joined. Render with --fresh --encoder webcodecs.',
  );
}

function decoderConfigOf({description, ...config}: StreamConfig): VideoDecoderConfig {
  return {...config, ...(description && {description: Buffer.from(description, 'base64')})};
}
