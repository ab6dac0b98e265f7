// Brings a mix to a loudness. Limiting takes loudness away and encoding adds to peaks, each by an
// amount that only a try can tell.
import {renderError} from '../../errors.js';
import {limit, type Limits} from './limiter.js';
import {LoudnessMeter} from './loudness-meter.js';
import {PeakFinder} from './peaks.js';
import {fromDecibels, silence, type Stretches} from './stereo.js';

// All in decibels. Meters differ a little, so the aim is within the promise of -1 dB and 0.5 LU.
const HIGHEST_PEAK = -1.2;
const FIRST_CEILING = -2;
const UNCHECKED_CEILING = -4;
const CEILING_MARGIN = 0.3;
const CLOSE_ENOUGH = 0.1;
const MOST_MISS = 0.35;
const MOST_LIMITING = 30;

const MOST_GAIN_TRIES = 8;
const MOST_ENCODINGS = 6;

export interface Codec<Encoded> {
  encode: (sound: Stretches) => Promise<Encoded>;
  /** Absent if the browser cannot. */
  decode?: (encoded: Encoded) => Stretches;
}

/** `mix` gives the same sound on each call. Silence stays as it is. */
export async function encodeAtLoudness<Encoded>(
  mix: () => Stretches,
  lufs: number,
  {encode, decode}: Codec<Encoded>,
): Promise<Encoded> {
  const own = await loudnessOf(mix());
  if (own === -Infinity) return encode(mix());
  let ceiling = decode ? FIRST_CEILING : UNCHECKED_CEILING;
  let [aim, gain, reached] = [lufs, lufs - own, own];
  for (let tries = 0; tries < MOST_ENCODINGS; tries++) {
    const limited = (gain: number): Stretches => limit(mix(), limitsOf(gain, ceiling));
    ({gain, reached} = await findGain(limited, aim, gain, lufs - own + MOST_LIMITING));
    if (aim - reached > MOST_MISS) break;
    const encoded = await encode(limited(gain));
    if (!decode) return encoded;

    const heard = await measure(decode(encoded));
    if (heard.peak <= HIGHEST_PEAK && Math.abs(heard.lufs - lufs) <= MOST_MISS) return encoded;
    if (heard.peak > HIGHEST_PEAK) ceiling -= heard.peak - HIGHEST_PEAK + CEILING_MARGIN;
    if (Number.isFinite(heard.lufs)) aim = reached + lufs - heard.lufs;
  }
  throw renderError(
    'loudness',
    `The sound cannot reach ${lufs} LUFS with its peaks under -1 dB. Pass --loudness ${Math.min(Math.floor(reached), Math.ceil(lufs)) - 1} or lower.`,
  );
}

function limitsOf(gain: number, ceiling: number): Limits {
  const level = fromDecibels(ceiling);
  return {gain: fromDecibels(gain), threshold: level, ceiling: level, truePeaks: true};
}

async function findGain(
  limited: (gain: number) => Stretches,
  aim: number,
  guess: number,
  most: number,
): Promise<{gain: number; reached: number}> {
  let last = {gain: guess, reached: await loudnessOf(limited(guess))};
  // How much louder a decibel more makes it, which is less the more is limited.
  let slope = 1;
  for (let tries = 1; tries < MOST_GAIN_TRIES; tries++) {
    const gain = Math.min(last.gain + (aim - last.reached) / slope, most);
    if (Math.abs(aim - last.reached) <= CLOSE_ENOUGH || gain === last.gain) break;
    const reached = await loudnessOf(limited(gain));
    slope = Math.min(Math.max((reached - last.reached) / (gain - last.gain), 0.05), 1);
    last = {gain, reached};
  }
  return last;
}

async function loudnessOf(sound: Stretches): Promise<number> {
  const meter = new LoudnessMeter();
  for await (const stretch of sound) meter.add(stretch);
  return meter.lufs;
}

/** `peak` is in decibels, and is exact only where it is too high. */
async function measure(sound: Stretches): Promise<{lufs: number; peak: number}> {
  const meter = new LoudnessMeter();
  const finder = new PeakFinder(fromDecibels(HIGHEST_PEAK));
  let peak = 0;
  for await (const stretch of sound) {
    meter.add(stretch);
    peak = Math.max(peak, highestOf(finder.find(stretch)));
  }
  peak = Math.max(peak, highestOf(finder.find(silence(PeakFinder.delay))));
  return {lufs: meter.lufs, peak: 20 * Math.log10(peak)};
}

function highestOf(values: Float32Array): number {
  return values.reduce((highest, value) => Math.max(highest, value), 0);
}
