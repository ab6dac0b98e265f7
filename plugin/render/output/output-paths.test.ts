import {sep} from 'node:path';
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {formatOfPattern, outputPaths} from './output-paths.js';
import type {OutputJob} from './output-placeholders.js';

type Options = Partial<Parameters<typeof outputPaths>[1]>;

const intro = {project: 'intro', locale: 'en'};
const rows = (...cells: Record<string, unknown>[]) =>
  cells.map((variables, index) => ({...intro, row: index + 1, variables}));
const named = (...names: unknown[]) => rows(...names.map(name => ({name})));
const paths = (jobs: OutputJob[], out: string, options?: Options) =>
  outputPaths(jobs, {out, format: 'mp4', ...options}).map(path => path.replaceAll(sep, '/'));
const refusal = (text: string) =>
  expect.objectContaining({code: 'ERR_INVALID_OPTION', message: expect.stringContaining(text)});

test('a folder holds files named by project, locale, scene and row', () => {
  expect(paths([intro], 'out')).toEqual(['out/intro.en.mp4']);
  expect(paths([intro], 'a.gif')).toEqual(['a.gif/intro.en.mp4']);
  expect(paths(named('Ada'), 'out', {format: 'png', scene: 'a/b'})).toEqual(['out/intro.en.a_b.1']);
});

test.each<[string, string, Options?]>([
  ['out/{locale}/{name}.mp4', 'out/en/intro.mp4'],
  ['{first_name}-{row}', 'Ada-1.mp4'],
  ['{share} {City/Town}.v2', '15% Bath.v2.mp4'],
  ['out/{locale}/', 'out/en/intro.en.1.mp4'],
  ['/out/{project}.MP4', '/out/intro.MP4'],
  ['{scene}.png', 'title', {format: 'png', scene: 'title'}],
])('%s gives %s', (out, path, options) => {
  const row = {'First Name': 'Ada', share: {$shown: '15%', $number: 0.15}, 'City/Town': 'Bath'};
  expect(paths(rows(row), out, options)).toEqual([path]);
});

test('only a pattern names a format', () => {
  const outs = ['{name}.GIF', '{name}.png', '{name}', '{name}.mkv', 'out.gif'];
  expect(outs.map(formatOfPattern)).toEqual(['gif', 'png', undefined, undefined, undefined]);
});

test('a pattern that cannot work is refused', () => {
  expect(() => paths(rows({city: ''}), '{town}')).toThrow(
    refusal('{project}, {locale}, {row}, {name}, {city}'),
  );
  expect(() => paths([intro], '{row}')).toThrow(refusal('needs --data'));
  expect(() => paths([intro], '{name}.webm')).toThrow(refusal('ends in .webm'));
  expect(() => paths([intro], '{name}.mov')).toThrow(refusal('ends in .mov'));
  expect(() => paths(rows({a_b: 1, 'A B': 2}), '{ab}')).toThrow(refusal('"a_b" and "A B"'));
});

test.each([
  ['../../up', '_.._up'],
  ['..', '_'],
  [null, '_'],
  ['C:\\a', 'C__a'],
  ['Nul.txt', '_Nul.txt'],
  ['a\u202egpj\0\r\nb. ', 'agpj_ b'],
  ['{locale}$&', '{locale}$&'],
  ['می\u200cروم 東京 हिन्दी', 'می\u200cروم 東京 हिन्दी'],
  ['語'.repeat(200), '語'.repeat(33)],
  [['a', 0], 'a-0'],
])('the cell %j becomes %j', (cell, name) => {
  expect(paths(named(cell), '{name}')).toEqual([`${name}.mp4`]);
});

test('jobs that would collide are told apart', () => {
  expect(paths(named('Zoë', 'ZOE\u0308', 'Bo', 'zoë.1'), '{name}')).toEqual([
    'Zoë.1~2.mp4',
    'ZOË.2.mp4',
    'Bo.mp4',
    'zoë.1.mp4',
  ]);
  expect(paths([intro, {...intro, locale: 'de'}], '{name}')).toEqual([
    'intro.en.mp4',
    'intro.de.mp4',
  ]);
  expect(paths([intro, {...intro, project: 'Intro'}], 'out')).toEqual([
    'out/intro.en~2.mp4',
    'out/Intro.en.mp4',
  ]);
});

test('any cells give distinct, portable paths of one depth, whatever the order of jobs', () => {
  const awkward = fc.constantFrom(...'aA./\\ 1é\u202e\ud800', 'e\u0301', 'con', '語'.repeat(90));
  const cell = fc.oneof(fc.string({unit: awkward, maxLength: 3}), fc.string({unit: 'binary'}));
  const job = fc.record({
    project: fc.constantFrom('intro', 'Intro', 'intro.en'),
    locale: fc.constantFrom('en', 'EN', 'pt/BR', 'pt_BR'),
    row: fc.integer({min: 1, max: 3}),
    variables: fc.record({a: cell, b: cell}),
  });
  const anyJobs = fc.uniqueArray(job, {selector: job => `${job.project} ${job.locale} ${job.row}`});
  const anyOut = fc.constantFrom('out', 'out/{a}', 'out/{a}{b}', 'out/{a}/{b}', 'out/{a}./x');
  const anyFormat = fc.constantFrom('mp4', 'png');

  fc.assert(
    fc.property(anyJobs, anyOut, anyFormat, (jobs, out, format) => {
      const result = paths(jobs, out, {format});
      expect(new Set(result.map(path => path.normalize().toLowerCase())).size).toBe(jobs.length);
      expect(paths(jobs.toReversed(), out, {format}).reverse()).toEqual(result);
      for (const steps of result.map(path => path.split('/'))) {
        expect(steps[0]).toBe('out');
        expect(steps).toHaveLength(Math.max(2, out.split('/').length));
        for (const step of steps) {
          expect(step).not.toMatch(/^$|^\.|[. ]$|^con(\.|$)|[\\:*?"<>|\p{Cc}\p{Cs}\u202e]/iu);
          expect(Buffer.byteLength(step)).toBeLessThanOrEqual(235);
        }
      }
    }),
    {seed: 14, numRuns: 400},
  );
});

test('a size and a moment are in the name, and {size} is a column unless --size is given', () => {
  const sized = ['1x2', '2x1'].map(size => ({...intro, size}));
  expect(paths(sized, 'out')).toEqual(['out/intro.en.1x2.mp4', 'out/intro.en.2x1.mp4']);
  expect(paths(sized, '{locale}.wav', {format: 'wav'})).toEqual(['en.1x2.wav', 'en.2x1.wav']);
  expect(paths(rows({size: 'XL'}), '{size}')).toEqual(['XL.mp4']);
  expect(() => paths([intro], '{size}')).toThrow(refusal('needs --size'));

  const stills = ['de', 'en'].map(locale => ({...intro, locale, at: 'a/b'}));
  const options = {format: 'jpeg', isStill: true} as const;
  expect(paths(stills, 'out', options)).toEqual(['out/intro.de.a_b.jpg', 'out/intro.en.a_b.jpg']);
  expect(paths(stills, 'thumb.jpeg', options)).toEqual(['thumb.de.jpeg', 'thumb.en.jpeg']);
});
