// Cuts a recording at its pauses, since a model and a host each take only so much at once.
import type {Sound} from '../align/acoustic/spectrum.js';

const STEPS_PER_SECOND = 50;
/** A pause is judged over this many steps, which is longer than the gap within a word. */
const PAUSE_STEPS = 15;

export interface Piece extends Sound {
  /** Seconds. */
  start: number;
}

/** Each cut is at the quietest place in the second half of what would fit. */
export function cutAtPauses({rate, samples}: Sound, longestSeconds: number): Piece[] {
  const step = Math.round(rate / STEPS_PER_SECOND);
  const longest = Math.floor(longestSeconds * rate);
  const pieces: Piece[] = [];
  for (let from = 0; from < samples.length;) {
    let to = samples.length;
    if (to - from > longest) {
      let least = Infinity;
      const width = PAUSE_STEPS * step;
      for (let at = from + (longest >> 1); at + width <= from + longest; at += step) {
        let energy = 0;
        for (let index = at; index < at + width; index++) energy += samples[index]! ** 2;
        if (energy <= least) [least, to] = [energy, at + (width >> 1)];
      }
    }
    pieces.push({rate, samples: samples.subarray(from, to), start: from / rate});
    from = to;
  }
  return pieces;
}
