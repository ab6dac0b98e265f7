// The speaker here is another of eSpeak's voices, at another speed. The slow tests have people.
import {beforeAll, expect, test} from 'vitest';
import {openEspeak} from '../speech/providers/espeak.js';
import {clipOf, errorsOf, joinClips} from '../testing/takes.js';
import {openReferenceVoice} from './reference-voice.js';
import {findTake, takeOfCaptions} from './take.js';

const ROOT = import.meta.dirname;
const SAID = [
  'Jedes Video beginnt mit einem Text.',
  'Moment, ich trinke einen Schluck Wasser.',
  'Der rote Kreis wandert nach links.',
  'Danke fürs Zuschauen.',
];
const UNSAID = ['Die Preise stiegen im letzten Jahr.', 'Niemand wusste, wohin die Straße führte.'];

let take: ReturnType<typeof joinClips>;
let find: (texts: string[], sound?: typeof take.sound) => ReturnType<typeof findTake>;
beforeAll(async () => {
  const [speak, read] = [await openEspeak(ROOT), await openReferenceVoice(ROOT, 'de')];
  take = joinClips(
    SAID.map(text => clipOf(text, speak({text, locale: 'de', voice: 'de+f3', speed: 0.85}))),
  );
  find = (texts, sound = take.sound) =>
    findTake({...sound, name: 'a.wav'}, texts, {locale: 'de', read});
});

test('a skipped and an added sentence are reported, and shift nothing', async () => {
  const {lines, additions} = await find([SAID[0]!, SAID[2]!, UNSAID[0]!, SAID[3]!]);
  expect(lines[2]).toEqual({text: UNSAID[0]});
  const errors = errorsOf(lines.toSpliced(2, 1), take.clips.toSpliced(1, 1));
  expect(errors.missed).toBe(0);
  expect(errors.worstEdge).toBeLessThan(0.15);
  expect(errors.medianWord).toBeLessThan(0.08);
  const {starts, end} = take.clips[1]!;
  expect(additions).toEqual([
    {start: expect.closeTo(starts[0]!, 0.5), end: expect.closeTo(end, 0.5)},
  ]);
});

test('the wrong recording, silence and a click are errors', async () => {
  await expect(find(UNSAID)).rejects.toThrow('a.wav does not say these lines');
  await expect(find(SAID, {rate: 16_000, samples: new Int16Array(32_000)})).rejects.toThrow(
    'a.wav is silent',
  );
  await expect(find(SAID, {rate: 16_000, samples: Int16Array.of(9000)})).rejects.toThrow(
    'does not say',
  );
});

test('a language that eSpeak cannot read points to captions', async () => {
  await expect(openReferenceVoice(ROOT, 'ja', ['日本'])).rejects.toThrow('Align captions instead');
  await expect(openReferenceVoice(ROOT, 'xx')).rejects.toThrow('cannot read "xx"');
});

test("captions have the video's times, which the audio offset is taken from", () => {
  const line = {text: 'Hi.', start: 2, end: 3, words: [['Hi', 2, 3] as [string, number, number]]};
  expect(takeOfCaptions([line], 'a.srt', 0.5).lines).toEqual([
    {text: 'Hi.', start: 1.5, end: 2.5, words: [['Hi', 1.5, 2.5]]},
  ]);
  expect(() => takeOfCaptions([line], 'a.srt', 4)).toThrow('is over before');
  expect(() => takeOfCaptions([{...line, end: 36_000}], 'a.srt', 0)).toThrow('limit of 3 hours');
});
