import {describe, expect, test} from 'vitest';
import {cutLineFindings, spokenLinesOf} from '../findings/spoken-lines.js';
import {checkSound, silencesIn, type Heard} from './sound-checks.js';

const FPS = 10;

function heard(times: [start: number, end: number][], more: Partial<Heard> = {}): Heard {
  const lines = times.map(([start, end], index) => ({text: 'Hi', scene: 'a', index, start, end}));
  const played = {from: 0, to: 199};
  const scenes = [{name: 'a', ...played}];
  return {fps: FPS, scenes, played, end: 20, lines, standstills: [], ...more};
}

const codesOf = (own: Heard, usual: Heard) => [...checkSound(own, usual)].map(({code}) => code);

describe('spoken lines', () => {
  const word = {text: 'Hi', index: 0, start: 0.25, end: 1, estimated: false};
  const cue = {url: '', start: 1, duration: 2, gain: 1};
  const spoken = {text: 'Hi', caption: 'Hi', locale: 'en', words: [word]};
  const guessed = {...spoken, words: [{...word, estimated: true}]};
  const cues = [cue, {...cue, spoken}, {...cue, spoken: guessed}, {...cue, spoken, gain: 0}];
  const video = {fps: FPS, scenes: [{name: 'a', firstFrame: 100, cues}]};

  test('last as long as their words, where those have times', () =>
    expect(spokenLinesOf(video).map(({start, end}) => [start, end])).toEqual([
      [11, 13],
      [11.25, 12],
    ]));

  test.each([
    [13, 0],
    [12.5, 1],
    [11.5, 2],
    [10.5, 0],
  ])('an end at %d s cuts %d', (end, count) =>
    expect(cutLineFindings(video, end)).toHaveLength(count),
  );
});

describe('against the default locale', () => {
  const pair = (end: number) =>
    heard([
      [0, end],
      [2, 3],
    ]);

  test('two lines at once, unless barely or there too', () => {
    expect(codesOf(pair(2.5), pair(1))).toEqual(['SPEECH_OVERLAP']);
    expect(codesOf(pair(2.1), pair(1))).toEqual([]);
    expect(codesOf(pair(3), pair(2.5))).toEqual([]);
  });

  test('a line that is cut, unless there too', () => {
    expect(codesOf(heard([[18, 21]]), heard([[18, 19]]))).toEqual(['SPEECH_CUT']);
    expect(codesOf(heard([[18, 22]]), heard([[18, 21]]))).toEqual([]);
    expect(codesOf(heard([[18, 21]], {end: undefined}), heard([[18, 19]]))).toEqual([]);
  });

  test.each([
    ['a longer dub', ['de', 34.7, 28.2], ['en', 28, 28.2], true],
    ['a shorter picture under the same narration', ['one', 28, 25], ['one', 28, 28.2], true],
    ['music under a shorter picture', ['one', 60, 25], ['one', 60, 28.2], false],
    ['a dub that loses far more', ['de', 34.7, 28.2], ['en', 29, 28.2], true],
    ['a dub that loses as much', ['de', 29.2, 28.2], ['en', 29, 28.2], false],
  ] as const)('the track: %s', (_, own, usual, isCut) => {
    const [a, b] = [own, usual].map(([url, sound, end]) =>
      heard([], {end, track: {url, end: sound}}),
    );
    expect(codesOf(a!, b!)).toEqual(isCut ? ['SPEECH_CUT'] : []);
  });

  test('a pause counts against the one after the same line', () => {
    const paused = (first: number) =>
      heard(
        [
          [0, 1],
          [8, 9],
        ],
        {
          standstills: [
            {from: 10, to: 10 + first * FPS},
            {from: 90, to: 190},
          ],
        },
      );
    expect(codesOf(paused(2.5), paused(1))).toEqual(['DEAD_AIR']);
    expect(codesOf(paused(2.4), paused(1))).toEqual([]);
  });
});

test('silences lie between sounds that may overlap', () => {
  const sounds = [
    {from: 5, to: 6},
    {from: 1, to: 4},
    {from: 2, to: 3},
  ];
  expect(silencesIn({from: 20, to: 99}, sounds, FPS)).toEqual([
    {from: 40, to: 50},
    {from: 60, to: 99},
  ]);
});
