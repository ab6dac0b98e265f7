// Hands encoded frames and sound to the muxer.
import {renderError} from '../../../runtime/errors.js';
import {createKeyIdSeparator} from '../../../runtime/render/encode/h264-key-ids.js';
import {withLevelAtLeast} from '../../../runtime/render/encode/h264-syntax.js';
import {avcLevel} from '../../../runtime/render/encode/levels.js';
import {soundCodecOf} from '../../../runtime/render/formats.js';
import type {Packet, StreamConfig} from '../../../runtime/render/packets.js';
import {
  EncodedAudioPacketSource,
  EncodedPacket,
  EncodedVideoPacketSource,
  type Output as Muxer,
} from '../../vendor/mediabunny.js';
import {readPackets} from '../store/packet-file.js';
import type {Joining} from './joining.js';
import {languageCodeOf} from './language-code.js';

/** `spare` is how many more packets the index keeps room for. Gives a function that adds a frame. */
export function addPictureTrack(
  muxer: Muxer,
  joining: Joining,
  spare: number,
): (packet: Packet) => Promise<void> {
  const {format, fps, frames, segments, transparent} = joining;
  const first = segments[0]!.config!;
  for (const {config} of segments) checkJoinable(first, config!, joining.isHardware);
  const codec = format === 'mp4' ? 'avc' : format === 'mov' ? 'prores' : 'vp9';
  const source = new EncodedVideoPacketSource(codec);
  const maximumPacketCount = frames + spare;
  muxer.addVideoTrack(source, {frameRate: fps, maximumPacketCount, canBeTransparent: transparent});

  const config = decoderConfigOf(first);
  // OpenH264 knows no level above 5.2, and claims that one for whatever is beyond it.
  const description =
    codec === 'avc' && withLevelAtLeast(config.description as Uint8Array, avcLevel(joining));
  const meta = {decoderConfig: description ? {...config, description} : config};
  const separateKeyIds = description ? createKeyIdSeparator(description) : undefined;
  return ({data, alpha, isKey, time}) => {
    const [bytes, type] = [separateKeyIds?.(data) ?? data, isKey ? 'key' : 'delta'] as const;
    const packet = new EncodedPacket(bytes, type, time / fps, 1 / fps, -1, undefined, {alpha});
    return source.add(packet, meta);
  };
}

export function addSoundTrack(
  muxer: Muxer,
  sound: Joining['sounds'][number],
  {format, frames, fps, sounds}: Joining,
  spare: number,
): {addUpTo(seconds: number): Promise<void>; close(): void} {
  const {file, language, name} = sound;
  const source = new EncodedAudioPacketSource(soundCodecOf(format)!);
  muxer.addAudioTrack(source, {
    maximumPacketCount: file.packets + spare,
    languageCode: languageCodeOf(language),
    name,
    disposition: {default: sound === sounds[0]},
  });
  const meta = {decoderConfig: decoderConfigOf(file.config!) as AudioDecoderConfig};
  const packets = readPackets(file.path);
  let next: IteratorResult<Packet> | undefined;
  return {
    async addUpTo(seconds) {
      for (next ??= packets.next(); !next.done; next = packets.next()) {
        const {data, time, duration: whole} = next.value;
        if (time > seconds) return;
        // An encoder fills its last packet up, which would outlast the picture.
        const duration = Math.min(whole!, frames / fps - time);
        if (duration > 0) await source.add(new EncodedPacket(data, 'key', time, duration), meta);
      }
    },
    close: () => void packets.return(undefined),
  };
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
