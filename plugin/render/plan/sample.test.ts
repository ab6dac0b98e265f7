import fc from 'fast-check';
import {expect, test} from 'vitest';
import {sampleOf} from './sample.js';

const fingerprint = fc.tuple(fc.nat(2), fc.nat(2)).map(parts => parts.join(':'));

test('a sample has the first and last frame, and five frames of every second', () => {
  const fingerprints = fc.array(fingerprint, {minLength: 1, maxLength: 300, size: 'max'});
  fc.assert(
    fc.property(fingerprints, fc.constantFrom(1, 10, 24, 29.97, 60), (list, fps) => {
      const sample = sampleOf(list, fps, 5);
      expect([sample[0], sample.at(-1)]).toEqual([0, list.length - 1]);
      const gaps = sample.slice(1).map((frame, at) => frame - sample[at]!);
      expect(gaps.filter(gap => gap < 1 || gap > Math.max(1, fps / 5))).toEqual([]);
    }),
    {seed: 1},
  );
});

test('it takes in what flashes up between two of them', () => {
  const still = Array<string>(13).fill('a:1');
  expect(sampleOf(still, 30, 5)).toEqual([0, 6, 12]);
  expect(sampleOf(still.with(8, 'b:1'), 30, 5)).toEqual([0, 6, 8, 12]);
  const moving = still.map((_, frame) => `${frame}:1`);
  expect(sampleOf(moving, 30, 5)).toEqual([0, 6, 12]);
  expect(sampleOf(moving.with(3, '3:2'), 30, 5)).toEqual([0, 3, 6, 12]);
});
