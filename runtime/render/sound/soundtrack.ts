// The sound of a whole video, from the top: mix, limit or normalise, encode.
import {Outbox, toStreamConfig} from '../encode/sink.js';
import type {SoundCodec} from '../formats.js';
import type {Packet, StreamConfig} from '../packets.js';
import type {SoundTask} from '../protocol.js';
import {breathe} from '../pulse.js';
import {canDecode, decodePackets, encodeStretches} from './codec.js';
import {limit, NO_CLIPPING} from './limiter.js';
import {mix} from './mixer.js';
import {encodeAtLoudness} from './normalize.js';
import {createSoundOpener} from './sound-file.js';
import {samplesIn, type Stereo, type Stretches} from './stereo.js';

interface EncodedSound {
  packets: Packet[];
  config: AudioDecoderConfig;
}

export async function encodeSoundtrack(
  {cues, from, frames, loudness}: SoundTask,
  {codec, fps}: {codec: SoundCodec; fps: number},
  onStretch: () => void,
): Promise<StreamConfig> {
  const span = {from: samplesIn(from, fps), length: samplesIn(frames, fps)};
  const open = createSoundOpener();
  const mixed = (): Stretches => watched(mix(cues, span, open), onStretch);
  const outbox = new Outbox();
  let config: AudioDecoderConfig;
  if (loudness === undefined) {
    const sound = limit(mixed(), NO_CLIPPING);
    config = await encodeStretches(sound, codec, packet => void outbox.add(packet));
  } else {
    // The packets stay here until they have proved right.
    const decode = ({packets, config}: EncodedSound): Stretches =>
      watched(decodePackets(packets, config), onStretch);
    const encoded = await encodeAtLoudness(mixed, loudness, {
      encode: sound => encodeToMemory(sound, codec),
      decode: (await canDecode(codec)) ? decode : undefined,
    });
    for (const packet of encoded.packets) await outbox.add(packet);
    config = encoded.config;
  }
  await outbox.flush();
  return toStreamConfig(config);
}

async function encodeToMemory(sound: Stretches, codec: SoundCodec): Promise<EncodedSound> {
  const packets: Packet[] = [];
  return {packets, config: await encodeStretches(sound, codec, packet => packets.push(packet))};
}

async function* watched(sound: Stretches, onStretch: () => void): AsyncGenerator<Stereo> {
  for await (const stretch of sound) {
    onStretch();
    await breathe();
    yield stretch;
  }
}
