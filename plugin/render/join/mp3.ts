// An MP3 is made of whole frames, so its first tells players how many samples to drop at each end.
import {samplesIn} from '../../../runtime/render/sound/stereo.js';
import {readPackets} from '../store/packet-file.js';
import {bytesOf, u16, u32, u8} from './bytes.js';
import {id3Of} from './id3.js';
import type {Joining} from './joining.js';

const SAMPLES_PER_FRAME = 1152;
/** Samples that LAME puts before the sound. */
const ENCODER_DELAY = 576;
const SIDE_INFO_BYTES = 32;
const HAS_EVERY_FIELD = 0xf;
const CONSTANT_BIT_RATE = 1;

export function* mp3Bytes(joining: Joining): Generator<Uint8Array> {
  const {path, packets} = joining.sounds[0]!.file;
  const samples = samplesIn(joining.frames, joining.fps);
  yield id3Of(joining);
  let isFirst = true;
  for (const {data} of readPackets(path)) {
    if (isFirst) yield infoFrame(data, packets, samples);
    isFirst = false;
    yield data;
  }
}

/** LAME's Info tag, in a frame like `model`. At 48 kHz and a constant bit rate, all are of one size. */
function infoFrame(model: Uint8Array, frames: number, samples: number): Buffer {
  const size = (frames + 1) * model.length;
  const padding = frames * SAMPLES_PER_FRAME - ENCODER_DELAY - samples;
  const seekTable = Array.from({length: 100}, (_, percent) => Math.floor(percent * 2.56));
  const tag = bytesOf(
    model.subarray(0, 4),
    new Uint8Array(SIDE_INFO_BYTES),
    'Info',
    u32(HAS_EVERY_FIELD, frames, size),
    u8(...seekTable),
    u32(0),
    'LAME3.100',
    u8(CONSTANT_BIT_RATE),
    new Uint8Array(11),
    u32((ENCODER_DELAY << 12) | padding).subarray(1),
    u32(0, size),
    u16(0),
  );
  return Buffer.concat([tag, u16(crc16(tag))], model.length);
}

function crc16(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xa001 : 0);
  }
  return crc;
}
