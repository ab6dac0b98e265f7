import {expect, test} from 'vitest';
import {recognizeToTheEnd} from './to-the-end.js';

test.each([
  ['a second voice', 8000, [0, 2]],
  ['quiet music', 1000, [0]],
])('after a recognizer has stopped early, %s gives these starts', async (_, level, starts) => {
  const samples = Int16Array.from({length: 5000}, (_, at) =>
    at < 2000 ? 10_000 : at < 3000 || at > 4000 ? 0 : level,
  );
  const cues = await recognizeToTheEnd({rate: 1000, samples}, async () => [
    {text: 'Hi', start: 0, end: 2},
  ]);
  expect(cues.map(({start}) => start)).toEqual(starts);
});
