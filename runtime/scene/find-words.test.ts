import {expect, test} from 'vitest';
import {estimateWords} from '../speech/words.js';
import {nearestPhrase, timesOfPhrase} from './find-words.js';

const line = (text: string, start: number, locale = 'en') => ({
  start,
  words: estimateWords(text, locale, 0, 1).map((word, at) => ({...word, start: at})),
});
const lines = [line("It's the first card.", 10), line('Then the first cards, well-known.', 20)];

test.each([
  ['THE FIRST', [11, 21]],
  ['first card', [12]],
  ['card. Then', [13]],
  ['it’s', [10]],
  ['well known', [24]],
  ['irst', []],
])('"%s" is said at %j', (phrase, times) => {
  expect(timesOfPhrase(phrase, lines)).toEqual(times);
});

test('words are found in a script without spaces', () => {
  expect(timesOfPhrase('カード', [line('最初のカードです', 5, 'ja')])).toEqual([7]);
});

test('the nearest words are those that a slip was meant for', () => {
  expect(nearestPhrase('frist cards', lines)).toBe('first cards');
});
