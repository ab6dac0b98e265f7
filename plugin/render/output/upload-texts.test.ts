import {expect, test} from 'vitest';
import {uploadTextsOf, whyIgnored} from './upload-texts.js';

const startingAt = (...starts: number[]) => ({
  chapters: starts.map((start, at) => ({start, title: 'ABCD'[at]!})),
});

test('chapters are listed as a description takes them, after the title', () => {
  const list = '00:00 A\n01:05 B\n1:00:01 C\n';
  expect(uploadTextsOf({...startingAt(0, 65.9, 3601), title: 'T'})).toEqual({
    '.txt': `T\n\n${list}`,
    '.chapters.txt': list,
  });
  expect(uploadTextsOf({...startingAt(), description: 'D'})).toEqual({'.txt': 'D\n'});
  expect(uploadTextsOf(startingAt(0))).toEqual({'.chapters.txt': '00:00 A\n'});
});

test.each([
  [[], undefined],
  [[0, 10, 20], undefined],
  // The list says 00:00, 00:10 and 00:20.
  [[0.9, 10.5, 20], undefined],
  [[1, 11, 21], 'the first starts at 00:01, and must start at 00:00'],
  [[0, 15], 'it has 2 chapters, and needs 3'],
  [[0, 9.9, 20], 'each must last 10 s, unlike "A"'],
  [[0, 10, 22], 'each must last 10 s, unlike "C"'],
])('chapters at %j s of 31', (starts, reason) => {
  expect(whyIgnored(startingAt(...starts), 31)).toBe(reason);
});
