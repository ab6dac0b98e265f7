import {expect, test} from 'vitest';
import {changeTempo} from './tempo.js';

const RATE = 24_000;

test.each([95, 220, 1000])('a tone of %i Hz keeps its pitch and level, and ends sooner', hertz => {
  const samples = Float32Array.from({length: 2 * RATE}, (_, at) =>
    at < 1.2 * RATE ? 0.5 * Math.sin((2 * Math.PI * hertz * at) / RATE) : 0,
  );
  const [left] = changeTempo([samples, samples], 1.2, 1.5 * RATE, RATE);
  expect(left.findLastIndex(value => Math.abs(value) > 0.05) / RATE).toBeCloseTo(1, 1);
  const steady = left.subarray(0, 0.9 * RATE);
  const cycles = steady.filter((value, at) => value > 0 && steady[at - 1]! <= 0).length;
  expect(cycles / 0.9 / hertz).toBeCloseTo(1, 1);
  for (let at = 0; at < steady.length; at += RATE / 50)
    expect(Math.max(...steady.subarray(at, at + RATE / 50))).toBeCloseTo(0.5, 1);
});
