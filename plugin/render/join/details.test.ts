import {expect, test, vi} from 'vitest';
import {tempFolder} from '../../testing/temp-folder.js';
import {dictionariesIn} from '../../testing/translate.js';
import {checkTranslations} from '../../translate/check.js';
import {detailsOf} from './details.js';
import {languageCodeOf} from './language-code.js';

const dictionariesOf = (files: Record<string, string>) => dictionariesIn(tempFolder(files));

test('a range begins in its chapter, and of two on one frame the later counts', () => {
  const scene = (firstFrame: number, starts: Record<string, number>) => ({
    firstFrame,
    frames: 30,
    chapters: Object.entries(starts).map(([title, start]) => ({title, start})),
  });
  const video = {fps: 10, scenes: [scene(0, {a: 0, b: 1, c: 3}), scene(30, {d: 0, e: 2})]};
  const texts = {dictionaries: dictionariesOf({}), locale: 'en', warn: vi.fn()};
  expect(detailsOf(video as never, {from: 15, frames: 35}, texts)).toEqual({
    chapters: [
      {title: 'b', start: 0},
      {title: 'd', start: 1.5},
    ],
  });
  expect(texts.warn.mock.calls).toEqual([[expect.stringContaining('"c" has no length')]]);
});

test('a locale with no title gets the default one and a warning, and check calls neither unused', () => {
  const dictionaries = dictionariesOf({
    'en.yaml': 'video: {title: "One\\r\\n two\\0"}',
    'de.yaml': 'video: {description: "Eins\\r\\nzwei", other: x}',
  });
  const warnings: string[] = [];
  const texts = {dictionaries, locale: 'de', warn: (text: string) => void warnings.push(text)};
  expect(detailsOf({fps: 10, scenes: []}, {from: 0, frames: 1}, texts)).toMatchObject({
    title: 'One two',
    description: 'Eins\nzwei',
  });
  expect(warnings).toEqual(['"video.title" is missing in de, so its video gets that of en.']);
  expect(checkTranslations(dictionaries, [])).toMatchObject([
    {kind: 'missing', locale: 'de', key: 'video.title', warning: true},
    {kind: 'unused', key: 'video.other'},
  ]);
});

test('a locale has the three letters of its language', () => {
  const locales = ['en', 'de-AT', 'zh-Hant', 'pt_BR', 'nb', 'fil', 'yue', 'dev', 'pirate'];
  expect(locales.map(languageCodeOf).join(' ')).toBe('eng deu zho por nob fil yue und und');
});
