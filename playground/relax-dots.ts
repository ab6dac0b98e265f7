import {Random} from '@motion-canvas/core';

export type Dot = [x: number, y: number];

export interface Field {
  width: number;
  height: number;
  count: number;
  seed: number;
}

const ROUNDS = 40;

/**
 * Scatters dots about the origin, then lets them push each other apart until they lie evenly with
 * no visible grid. Every round looks at every pair, which is too slow to repeat on each seek.
 */
export function relaxDots({width, height, count, seed}: Field): Dot[] {
  const random = new Random(seed);
  const reach = 1.4 * Math.sqrt((width * height) / count);
  const dots = Array.from({length: count}, (): Dot => [
    random.nextFloat(-width / 2, width / 2),
    random.nextFloat(-height / 2, height / 2),
  ]);

  for (let round = 0; round < ROUNDS; round++) {
    for (const dot of dots) {
      for (const other of dots) {
        const dx = wrap(dot[0] - other[0], width);
        const dy = wrap(dot[1] - other[1], height);
        const squared = dx * dx + dy * dy;
        if (squared === 0 || squared > reach * reach) continue;
        const push = 0.2 * (reach / Math.sqrt(squared) - 1);
        dot[0] = wrap(dot[0] + dx * push, width);
        dot[1] = wrap(dot[1] + dy * push, height);
      }
    }
  }
  return dots;
}

/** Opposite edges meet, or the dots would pile up along them. */
function wrap(value: number, span: number): number {
  return value > span / 2 ? value - span : value < -span / 2 ? value + span : value;
}
