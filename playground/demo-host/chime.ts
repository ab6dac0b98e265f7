import {SAMPLE_RATE, wav} from './wav.js';

const SECONDS = 1.2;
/** A rising C major chord: each note's pitch in hertz, and the second at which it is struck. */
const STRIKES = [
  [783.99, 0],
  [1046.5, 0.09],
  [1318.51, 0.18],
] as const;

/** What rings when the price drops, as a WAV file. */
export function chime(): Buffer {
  const length = Math.round(SECONDS * SAMPLE_RATE);
  const samples = Buffer.alloc(length * 2);
  for (let i = 0; i < length; i++) {
    const level = STRIKES.reduce((sum, [pitch, at]) => sum + bell(pitch, i / SAMPLE_RATE - at), 0);
    // The fade takes the tail to zero, or it would end in a click.
    samples.writeInt16LE(Math.round(9000 * level * (1 - i / length)), i * 2);
  }
  return wav(samples);
}

function bell(pitch: number, age: number): number {
  if (age < 0) return 0;
  return Math.min(age / 0.004, 1) * Math.exp(-4 * age) * Math.sin(2 * Math.PI * pitch * age);
}
