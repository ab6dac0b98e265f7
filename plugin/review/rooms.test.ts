import {expect, test} from 'vitest';
import {growthOf} from './rooms.js';

const box = (left: number, right: number, top = 0) => ({left, right, top, bottom: top + 10});

test.each([
  ['a button', box(450, 550), [box(425, 575)], 1.5],
  ['a neighbour', box(10, 110), [box(130, 300), box(115, 300, 50)], 1.2],
  ['the frame', box(100, 900), [], 1.25],
  ['nothing near', box(490, 510), [], 3],
  ['an edge that it is already past', box(-10, 1010), [], 1],
])('a text can grow as far as %s lets it', (_, text, others, growth) => {
  expect(growthOf(text, others, 1000)).toBeCloseTo(growth);
});
