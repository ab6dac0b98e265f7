// Describes frames so that two voices which say the same look alike: mel cepstra, and how they change.
import {BANDS} from './spectrum.js';

const CEPSTRA = 13;
export const WIDTH = 2 * CEPSTRA;

/** Sound that is further under a band's usual peak than this tells nothing. */
const DEEPEST_FLOOR = 10 ** (-30 / 10);
const HIGHEST_FLOOR = 0.1;
const OVER_NOISE = 3;
/** The share of frames that are taken to hold no voice. */
const QUIET_SHARE = 0.15;
/** The mean logarithm of the bands over their floors. */
const LOUD = 0.6;
const WEIGHT_OF_LOUDNESS = 1.5;
/** The higher orders tell more of the voice than of what it says. */
const FALL_BY_ORDER = 0.08;

const BASIS = Array.from({length: CEPSTRA}, (_, order) =>
  Float32Array.from({length: BANDS}, (_, band) =>
    Math.cos((Math.PI * order * (band + 0.5)) / BANDS),
  ),
);

/** `WIDTH` values for each frame. */
export type Features = Float32Array;

export interface Described {
  recording: Features;
  reference: Features;
  /** One frame of it. */
  silence: Features;
  /** For each frame of the recording, 1 if it stands out from the noise. */
  isLoud: Uint8Array;
  /** How much the noise hides, from 0 to 1. */
  masking: number;
}

/** Both get the recording's noise or music as their floor, so that it hides the same sounds in each. */
export function describe(recording: Float32Array, reference: Float32Array): Described {
  const [heard, spoken] = [levelsOf(recording), levelsOf(reference)];
  const floors = heard.map(({peak, noise}) =>
    Math.min(HIGHEST_FLOOR, Math.max(DEEPEST_FLOOR, (OVER_NOISE * noise) / peak)),
  );
  const [ours, theirs] = [
    cepstraOf(recording, heard, floors),
    cepstraOf(reference, spoken, floors),
  ];
  const isLoud = loudFramesOf(ours);
  standardize(ours, isLoud);
  const silence = standardize(theirs, loudFramesOf(theirs));
  const range = Math.log(HIGHEST_FLOOR / DEEPEST_FLOOR);
  const masking = floors.reduce(
    (sum, floor) => sum + Math.log(floor / DEEPEST_FLOOR) / range / BANDS,
    0,
  );
  return {recording: ours, reference: theirs, silence, isLoud, masking};
}

interface Levels {
  peak: number;
  noise: number;
}

function levelsOf(spectrum: Float32Array): Levels[] {
  const totals = Float32Array.from({length: spectrum.length / BANDS}, (_, frame) =>
    spectrum.subarray(frame * BANDS, (frame + 1) * BANDS).reduce((sum, value) => sum + value),
  );
  const at = (values: Float32Array, share: number): number =>
    values.toSorted()[Math.floor(values.length * share)] ?? 0;
  // A long silence must not pass for the voice's level.
  const softest = at(totals, 0.995) / 1000;
  return Array.from({length: BANDS}, (_, band) => {
    const values = totals.map((_, frame) => spectrum[frame * BANDS + band]!);
    const voiced = values.filter((_, frame) => totals[frame]! >= softest);
    return {peak: Math.max(1, at(voiced, 0.9)), noise: at(values, QUIET_SHARE)};
  });
}

/** Silence is all zeros. */
function cepstraOf(spectrum: Float32Array, levels: Levels[], floors: number[]): Features {
  const frames = spectrum.length / BANDS;
  const features = new Float32Array(frames * WIDTH);
  const logs = new Float32Array(BANDS);
  for (let frame = 0; frame < frames; frame++) {
    for (let band = 0; band < BANDS; band++) {
      const overFloor = spectrum[frame * BANDS + band]! / levels[band]!.peak / floors[band]!;
      logs[band] = Math.log(1 + overFloor ** 2) / 2;
    }
    for (let order = 0; order < CEPSTRA; order++) {
      const basis = BASIS[order]!;
      let sum = 0;
      for (let band = 0; band < BANDS; band++) sum += basis[band]! * logs[band]!;
      features[frame * WIDTH + order] = sum / BANDS;
    }
  }
  for (let at = WIDTH; at < features.length - WIDTH; at += WIDTH) {
    for (let index = at; index < at + CEPSTRA; index++)
      features[index + CEPSTRA] = features[index + WIDTH]! - features[index - WIDTH]!;
  }
  return features;
}

function loudFramesOf(cepstra: Features): Uint8Array {
  return Uint8Array.from({length: cepstra.length / WIDTH}, (_, frame) =>
    Number(cepstra[frame * WIDTH]! > LOUD),
  );
}

/** In place, by the mean and spread of the loud frames. Gives what becomes of silence. */
function standardize(features: Features, isLoud: Uint8Array): Features {
  return Float32Array.from({length: WIDTH}, (_, column) => {
    let [count, sum, squares] = [0, 0, 0];
    for (let frame = 0; frame < isLoud.length; frame++) {
      if (!isLoud[frame]) continue;
      const value = features[frame * WIDTH + column]!;
      count++;
      sum += value;
      squares += value ** 2;
    }
    const mean = sum / (count || 1);
    const spread = Math.sqrt(Math.max(1e-4, squares / (count || 1) - mean ** 2));
    const order = column % CEPSTRA;
    const weight = order ? 1 / (1 + FALL_BY_ORDER * order) : WEIGHT_OF_LOUDNESS;
    for (let at = column; at < features.length; at += WIDTH)
      features[at] = ((features[at]! - mean) / spread) * weight;
    return (-mean / spread) * weight;
  });
}
