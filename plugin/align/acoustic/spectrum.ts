// The energy of a sound in bands that follow the ear, 50 times a second.
export const FRAMES_PER_SECOND = 50;
export const BANDS = 24;

const SIZE = 512;
const [LOWEST_HERTZ, HIGHEST_HERTZ] = [100, 7000];
const EMPHASIS = 0.97;

/** One channel. */
export interface Sound {
  rate: number;
  samples: Int16Array;
}

const WINDOW = Float64Array.from({length: SIZE}, (_, at) => Math.sin((Math.PI * at) / SIZE) ** 2);
const COSINES = Float64Array.from({length: SIZE}, (_, at) => Math.cos((2 * Math.PI * at) / SIZE));
const SINES = Float64Array.from({length: SIZE}, (_, at) => -Math.sin((2 * Math.PI * at) / SIZE));
const REVERSED = Uint16Array.from({length: SIZE}, (_, at) =>
  parseInt([...at.toString(2).padStart(Math.log2(SIZE), '0')].reverse().join(''), 2),
);

/** `BANDS` values for each frame. Sounds of different rates get the same bands. `shift` is a factor on every frequency. */
export function spectrumOf({rate, samples}: Sound, shift = 1): Float32Array {
  const frames = Math.floor((samples.length / rate) * FRAMES_PER_SECOND);
  const energies = new Float32Array(frames * BANDS);
  const [real, imaginary] = [new Float64Array(SIZE), new Float64Array(SIZE)];
  const melOf = (hertz: number): number => Math.log(1 + hertz / 700);
  const step = (melOf(HIGHEST_HERTZ) - melOf(LOWEST_HERTZ)) / (BANDS + 1);
  // A bin is shared between the two bands whose centres it lies between.
  const places = Float64Array.from(
    {length: SIZE / 2},
    (_, bin) => (melOf((bin * rate * shift) / SIZE) - melOf(LOWEST_HERTZ)) / step,
  );
  for (let frame = 0; frame < frames; frame++) {
    const first = Math.round(((frame + 0.5) * rate) / FRAMES_PER_SECOND) - SIZE / 2;
    imaginary.fill(0);
    for (let at = 0; at < SIZE; at++) {
      const index = first + at;
      const isInside = index > 0 && index < samples.length;
      const value = isInside ? samples[index]! - EMPHASIS * samples[index - 1]! : 0;
      real[REVERSED[at]!] = value * WINDOW[at]!;
    }
    transform(real, imaginary);
    for (let bin = 0; bin < SIZE / 2; bin++) {
      const band = Math.floor(places[bin]!);
      const share = places[bin]! - band;
      const power = real[bin]! ** 2 + imaginary[bin]! ** 2;
      if (band >= 0 && band < BANDS) energies[frame * BANDS + band]! += power * share;
      if (band >= 1 && band <= BANDS) energies[frame * BANDS + band - 1]! += power * (1 - share);
    }
  }
  return energies;
}

/** A fast Fourier transform in place, of values in bit-reversed order. */
function transform(real: Float64Array, imaginary: Float64Array): void {
  for (let half = 1; half < SIZE; half *= 2) {
    for (let offset = 0; offset < half; offset++) {
      const turn = (offset * SIZE) / (2 * half);
      const cosine = COSINES[turn]!;
      const sine = SINES[turn]!;
      for (let low = offset; low < SIZE; low += 2 * half) {
        const high = low + half;
        const x = real[high]! * cosine - imaginary[high]! * sine;
        const y = real[high]! * sine + imaginary[high]! * cosine;
        real[high] = real[low]! - x;
        imaginary[high] = imaginary[low]! - y;
        real[low]! += x;
        imaginary[low]! += y;
      }
    }
  }
}
