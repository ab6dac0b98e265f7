import {expect, test} from 'vitest';
import {Average} from './average.js';

test('colours count by their alpha, and what never changes stays exact', () => {
  const average = new Average();
  for (let round = 0; round < 2; round++) {
    const first = Uint8ClampedArray.of(1, 2, 3, 7, 200, 0, 0, 255, 0, 0, 0, 255);
    average.add(first);
    average.repeatFirst();
    average.add(Uint8ClampedArray.of(1, 2, 3, 7, 0, 0, 0, 0, 255, 30, 0, 255));
    average.take();
    expect([...first]).toEqual([1, 2, 3, 7, 200, 0, 0, 170, 85, 10, 0, 255]);
  }
});
