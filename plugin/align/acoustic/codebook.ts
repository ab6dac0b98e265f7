// The few hundred kinds of sound in the reference, so that a frame is compared with each only once.
import {WIDTH, type Features} from './features.js';
import {FRAMES_PER_SECOND} from './spectrum.js';

export const SILENCE = 0;
export const KINDS = 256;

const TRAINING_FRAMES = 12_000;
const ROUNDS = 5;
/** How far one frame may count against a line, so that a click or a slurred sound does not. */
const WORST_SCORE = -3;
const SHARPNESS = 0.5;

/** The recording's seconds are dealt out into this many sets. */
export const FOLDS = 5;

export function foldOf(frame: number): number {
  return Math.floor(frame / FRAMES_PER_SECOND) % FOLDS;
}

export class Codebook {
  readonly centres = new Float32Array(KINDS * WIDTH);
  /** The speaker's own centres for each fold, once they have been learnt. */
  learnt: Features[] = [];
  /** Of each frame of the reference. */
  readonly kinds: Uint8Array;
  readonly #shares = new Float32Array(KINDS);
  readonly #distances = new Float32Array(KINDS);

  /** By k-means, from evenly spread frames, so that every run gives the same. */
  constructor(reference: Features, silence: Features) {
    const frames = reference.length / WIDTH;
    const frameAt = (at: number): Features => reference.subarray(at * WIDTH, (at + 1) * WIDTH);
    const {centres} = this;
    centres.set(silence);
    for (let kind = 1; kind < KINDS; kind++)
      centres.set(frameAt(Math.floor((kind * frames) / KINDS)), kind * WIDTH);
    const stride = Math.ceil(frames / TRAINING_FRAMES);
    for (let round = 0; round < ROUNDS; round++) {
      const [sums, counts] = [new Float32Array(KINDS * WIDTH), new Uint32Array(KINDS)];
      for (let frame = 0; frame < frames; frame += stride) {
        const kind = this.#nearest(reference, frame);
        counts[kind]!++;
        frameAt(frame).forEach((value, column) => (sums[kind * WIDTH + column]! += value));
      }
      for (let at = WIDTH; at < sums.length; at++) {
        const count = counts[Math.floor(at / WIDTH)]!;
        if (count) centres[at] = sums[at]! / count;
      }
    }
    this.kinds = Uint8Array.from({length: frames}, (_, frame) => this.#nearest(reference, frame));
    for (const kind of this.kinds) this.#shares[kind]! += 1 / frames;
    this.#shares[SILENCE] = Math.max(this.#shares[SILENCE]!, 0.1);
  }

  /** For each kind, the logarithm of how much likelier the frame is as that than as any speech. */
  score(features: Features, frame: number, scores: Float32Array): void {
    const distances = this.#distances;
    const least = distances[this.#nearest(features, frame)]!;
    let likelihood = 1e-6;
    for (let kind = 0; kind < KINDS; kind++) {
      const score = (scores[kind] = SHARPNESS * (least - distances[kind]!));
      if (score > -10) likelihood += this.#shares[kind]! * Math.exp(score);
    }
    const usual = Math.log(likelihood);
    for (let kind = 0; kind < KINDS; kind++)
      scores[kind] = Math.max(WORST_SCORE, scores[kind]! - usual);
  }

  #nearest(features: Features, frame: number): number {
    const centres = this.learnt[foldOf(frame)] ?? this.centres;
    const distances = this.#distances;
    const own = features.subarray(frame * WIDTH, (frame + 1) * WIDTH);
    let nearest = 0;
    for (let kind = 0, at = 0; kind < KINDS; kind++) {
      let sum = 0;
      for (let column = 0; column < own.length; column++) {
        const difference = own[column]! - centres[at++]!;
        sum += difference * difference;
      }
      distances[kind] = sum;
      if (sum < distances[nearest]!) nearest = kind;
    }
    return nearest;
  }
}
