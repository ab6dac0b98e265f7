// Dynamic time warping of one line, a frame of the recording at a time.
import {SILENCE} from './codebook.js';

/** What it costs to be slower or faster than the reference, for each frame. */
const HOLD = 0.7;
const JUMP = 0.7;
/** Without these, a line would take its words from wherever they fit best. */
const PAUSE = 2;
const PAUSED = 0.05;

/** A line as the reference speaks it: a state for each frame, and one for a pause between words. */
export interface Template {
  kinds: Uint8Array;
  /** The word of each state, or -1 for a pause. */
  words: Int16Array;
}

/** The best way into each state of a line. Two states stand before the first, for the way in. */
export class Warp {
  readonly scores: Float64Array;
  /** The frame at which each way entered the line. */
  readonly entries: Int32Array;
  readonly #kinds: Uint8Array;
  /** What it costs to come from 0, 1 and 2 states before. */
  readonly #costs: Float32Array;

  constructor({kinds, words}: Template) {
    this.#kinds = kinds;
    this.scores = new Float64Array(kinds.length + 2).fill(-Infinity);
    this.entries = new Int32Array(kinds.length + 2);
    this.#costs = new Float32Array(3 * kinds.length);
    words.forEach((word, state) => {
      const costs =
        word < 0 ? [PAUSED, PAUSE, PAUSE + JUMP] : [HOLD, 0, words[state - 1] === -1 ? 0 : JUMP];
      this.#costs.set(costs, 3 * state);
    });
  }

  /** `before` is the score of all that precedes the frame. `steps` gets how far each state was reached from. */
  advance(frame: number, before: number, byKind: Float32Array, steps?: Uint8Array): void {
    const {scores, entries} = this;
    const [kinds, costs] = [this.#kinds, this.#costs];
    scores[1] = before;
    entries[1] = frame;
    for (let state = kinds.length - 1; state >= 0; state--) {
      const held = scores[state + 2]! - costs[3 * state]!;
      const next = scores[state + 1]! - costs[3 * state + 1]!;
      const jumped = scores[state]! - costs[3 * state + 2]!;
      const best = Math.max(held, next, jumped);
      const step = best === next ? 1 : best === held ? 0 : 2;
      scores[state + 2] = best + byKind[kinds[state]!]!;
      entries[state + 2] = entries[state + 2 - step]!;
      if (steps) steps[state] = step;
    }
  }
}

/** The score of a frame that belongs to no line. `otherSpeech` is the least that it gets. */
export function scoreBetweenLines(byKind: Float32Array, otherSpeech: number): number {
  return Math.max(byKind[SILENCE]!, otherSpeech);
}
