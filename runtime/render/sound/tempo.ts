// Speeds speech up and keeps its pitch, by overlapping pieces where their waves match best (WSOLA).
import type {Cue} from '../../scene/cues.js';
import {SoundReader, type SoundFile} from './sound-reader.js';
import {partOf, silence, type Stereo} from './stereo.js';

// Seconds. A piece holds two periods of a deep voice, and the search covers one.
const HALF_PIECE = 0.015;
const SEARCH = 0.008;
// Every fourth sample is enough to compare voices by.
const STRIDE = 4;

/** The cue's part of the file at its tempo, still starting at its offset. */
export async function atTempo(
  file: SoundFile,
  {offset = 0, duration, tempo = 1}: Cue,
): Promise<SoundFile> {
  const {sampleRate} = file;
  const start = Math.round(offset * sampleRate);
  const reader = new SoundReader(file);
  const source = await reader.read(start, Math.ceil((duration * tempo + 0.1) * sampleRate));
  await reader.close();
  const samples = changeTempo(source, tempo, Math.ceil(duration * sampleRate), sampleRate);
  return {
    sampleRate,
    // eslint-disable-next-line @typescript-eslint/require-await -- a file gives its chunks that way
    chunksFrom: async function* () {
      yield {start, samples};
    },
    close: () => undefined,
  };
}

/** `source` must go on for a tenth of a second after what is used of it. */
export function changeTempo(
  source: Stereo,
  tempo: number,
  length: number,
  sampleRate: number,
): Stereo {
  const half = Math.round(HALF_PIECE * sampleRate);
  const search = Math.round(SEARCH * sampleRate);
  const mono = source[0].map((left, at) => left + source[1][at]!);
  const output = silence(length + half);
  let fading = 0;
  for (let at = 0; at < length; at += half) {
    const rising = at && bestMatch(mono, fading, Math.round(at * tempo), search, half);
    for (const [channel, samples] of source.entries())
      for (let step = 0; step < half; step++) {
        const share = 0.5 - 0.5 * Math.cos((Math.PI * step) / half);
        output[channel]![at + step] =
          samples[fading + step]! * (1 - share) + samples[rising + step]! * share;
      }
    fading = rising + half;
  }
  return partOf(output, 0, length);
}

/** The place near `due` that goes on most like the samples at `model`. */
function bestMatch(
  samples: Float32Array,
  model: number,
  due: number,
  search: number,
  length: number,
): number {
  let best = {at: due, score: 0};
  for (let at = Math.max(0, due - search); at <= due + search; at++) {
    let [product, energy] = [0, 1e-9];
    for (let step = 0; step < length; step += STRIDE) {
      product += samples[at + step]! * samples[model + step]!;
      energy += samples[at + step]! ** 2;
    }
    const score = product / Math.sqrt(energy);
    if (score > best.score) best = {at, score};
  }
  return best.at;
}
