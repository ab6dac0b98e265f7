import {expect, test} from 'vitest';
import {Progress} from './progress.js';

function written(isTTY, env) {
  const chunks = [];
  let now = 1e6;
  const progress = new Progress({isTTY, write: text => chunks.push(text)}, env, () => now);
  for (const done of [0, 5, 10]) {
    progress.update('job', done, 100, ' frames');
    now += 5000;
  }
  return chunks;
}

test('a terminal gets a bar with the time left', () => {
  expect(written(true, {}).at(-1)).toBe(
    `\r\x1b[Kjob ██${'░'.repeat(22)} 10/100 frames, 1 min 30 s left`,
  );
});

test.each([
  [false, {}],
  [true, {CI: 'true'}],
])('a log gets a plain line now and then', (isTTY, env) => {
  expect(written(isTTY, env)).toEqual([
    'job 0/100 frames\n',
    'job 10/100 frames, 1 min 30 s left\n',
  ]);
});
