// The log-mel spectrogram that Whisper was trained on.
const RATE = 16_000;
const SIZE = 400;
const HOP = 160;
const BINS = SIZE / 2 + 1;
export const FRAMES = 3000;

/** Of up to 30 s at 16 kHz, band by band. */
export function whisperInput(samples: Int16Array, bands: number): Float32Array {
  const filters = melFilters(bands);
  const waves = [Math.cos, Math.sin].map(shape =>
    Float32Array.from({length: BINS * BINS}, (_, at) =>
      shape((2 * Math.PI * Math.floor(at / BINS) * (at % BINS)) / SIZE),
    ),
  );
  const [cosines, sines] = waves as [Float32Array, Float32Array];
  const [even, odd, power] = [
    new Float32Array(BINS),
    new Float32Array(BINS),
    new Float32Array(BINS),
  ];
  const logs = new Float32Array(bands * FRAMES).fill(-10);
  const sampleAt = (index: number): number => (samples[Math.abs(index)] ?? 0) / 32_768;
  let loudest = -10;
  for (let frame = 0; frame < Math.min(FRAMES, samples.length / HOP + 2); frame++) {
    // The window is symmetric about its middle, which halves the transform's work.
    for (let away = 0; away < BINS; away++) {
      const weight = Math.cos((Math.PI * away) / SIZE) ** 2 / (away ? 1 : 2);
      const [after, before] = [sampleAt(frame * HOP + away), sampleAt(frame * HOP - away)];
      even[away] = weight * (after + before);
      odd[away] = weight * (after - before);
    }
    for (let bin = 0; bin < BINS; bin++) {
      let real = 0;
      let imaginary = 0;
      for (let away = 0; away < BINS; away++) {
        real += even[away]! * cosines[bin * BINS + away]!;
        imaginary += odd[away]! * sines[bin * BINS + away]!;
      }
      power[bin] = real ** 2 + imaginary ** 2;
    }
    for (const [band, filter] of filters.entries()) {
      let sum = 1e-10;
      for (let bin = 0; bin < BINS; bin++) sum += filter[bin]! * power[bin]!;
      loudest = Math.max(loudest, (logs[band * FRAMES + frame] = Math.log10(sum)));
    }
  }
  return logs.map(value => (Math.max(value, loudest - 8) + 4) / 4);
}

/** Slaney's: even steps up to 1 kHz, even ratios above, and triangles of equal area. */
function melFilters(bands: number): Float32Array[] {
  const ratio = Math.log(6.4) / 27;
  const highest = 15 + Math.log(RATE / 2 / 1000) / ratio;
  const edgeAt = (index: number): number => {
    const mel = (highest * index) / (bands + 1);
    return mel < 15 ? (mel * 200) / 3 : 1000 * Math.exp(ratio * (mel - 15));
  };
  return Array.from({length: bands}, (_, band) => {
    const [low, middle, high] = [edgeAt(band), edgeAt(band + 1), edgeAt(band + 2)];
    return Float32Array.from({length: BINS}, (_, bin) => {
      const hertz = (bin * RATE) / SIZE;
      const height = Math.min((hertz - low) / (middle - low), (high - hertz) / (high - middle));
      return (Math.max(0, height) * 2) / (high - low);
    });
  });
}
