import {wavHeader} from '../../../runtime/cache/wav.js';
import {backlotError} from '../../../runtime/errors.js';
import {SAMPLE_RATE, samplesIn} from '../../../runtime/render/sound/stereo.js';
import {readPackets} from '../store/packet-file.js';
import {bytesOf} from './bytes.js';
import {id3Of} from './id3.js';
import type {Joining} from './joining.js';

const BYTES_PER_SAMPLE = 4;

export function* wavBytes(joining: Joining): Generator<Uint8Array> {
  const length = samplesIn(joining.frames, joining.fps) * BYTES_PER_SAMPLE;
  const tags = id3Of(joining);
  const chunk = bytesOf('id3 ....', tags, new Uint8Array(tags.length % 2));
  chunk.writeUInt32LE(tags.length, 4);
  const header = Buffer.from(wavHeader(length, SAMPLE_RATE, 2));
  const size = header.length - 8 + chunk.length + length;
  if (size >= 2 ** 32)
    throw backlotError(
      'ERR_INVALID_OPTION',
      'A WAV holds about 6 hours at most. Use --format m4a, or render a --range.',
    );
  header.writeUInt32LE(size, 4);
  // The tags go last, since simple readers expect the samples at byte 44.
  yield header;
  for (const {data} of readPackets(joining.sounds[0]!.file.path)) yield data;
  yield chunk;
}
