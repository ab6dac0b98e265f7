import {execFileSync} from 'node:child_process';
import {mkdirSync, readdirSync, readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {expect, test} from 'vitest';
import {subtitlesOf} from '../../../runtime/subtitles/subtitles-of.js';
import {MARKUP} from '../../../runtime/subtitles/testing/markup.js';
import {said} from '../../../runtime/subtitles/testing/said.js';
import type {Utterance} from '../../../runtime/subtitles/types.js';
import {tempFolder} from '../../testing/temp-folder.js';
import {Output} from './output.js';
import {commitTogether} from './side-files.js';
import {subtitleFiles} from './subtitle-files.js';

function setUp(name = 'film.en.mp4') {
  const folder = tempFolder();
  const warnings: string[] = [];
  const path = (file: string) => join(folder, file);
  return {
    path,
    warnings,
    list: () => readdirSync(folder).sort(),
    read: (file: string) => readFileSync(path(file), 'utf8'),
    render(...utterances: Utterance[]) {
      const video = new Output(path(name), name === 'film.en');
      video.open();
      try {
        const files = subtitleFiles(video.stem, subtitlesOf(utterances));
        commitTogether([video], files, text => warnings.push(text));
        return files.flatMap(({path, text}) => (text ? path : []));
      } finally {
        video.discard();
      }
    },
  };
}

/** As ASS, in which FFmpeg shows what it took for markup. */
function readWithFfmpeg(path: string): string[][] {
  const text = execFileSync('ffmpeg', ['-v', 'error', '-i', path, '-f', 'ass', '-']).toString();
  return Array.from(text.matchAll(/^Dialogue: 0,(.*?),(.*?),Default,,0,0,0,,(.*)$/gm), match =>
    match.slice(1),
  );
}

test.each(['film.en.mp4', 'film.en.GIF', 'film.en'])(
  'they stand beside %s, and go when it falls silent',
  name => {
    const {render, path, list, read, warnings} = setUp(name);
    expect(render(said('One.'))).toEqual([path('film.en.vtt'), path('film.en.srt')]);
    render(said('Two.', {start: 3599.9996}));
    expect(read('film.en.srt')).toBe('1\n01:00:00,000 --> 01:00:01,500\nTwo.\n\n');
    expect(list()).toEqual([name, 'film.en.srt', 'film.en.vtt']);
    expect(render()).toEqual([]);
    expect(list()).toEqual([name]);
    expect(warnings).toEqual([]);
  },
);

test('FFmpeg reads every text back as text', () => {
  const {render} = setUp();
  const [vtt, srt] = render(...MARKUP.map(([text], at) => said(text, {start: at * 2}))).map(path =>
    readWithFfmpeg(path),
  );
  const timesOf = (at: number) =>
    [at * 2, at * 2 + 1.5].map(time => `0:00:${time.toFixed(2).padStart(5, '0')}`);
  for (const [cues, open, close] of [
    [vtt!, '\\{', '\\}'],
    [srt!, '❴', '❵'],
  ] as const) {
    expect(cues.map(([, , text]) => text).join()).not.toMatch(/\\[Nnh]/);
    expect(cues.map(cue => cue.map(field => field.replaceAll('\u2060', '')))).toEqual(
      MARKUP.map(([text, shown = text], at) => [
        ...timesOf(at),
        shown.replaceAll('{', open).replaceAll('}', close),
      ]),
    );
  }
});

test('a line says which way it runs, unless it is plainly left to right', () => {
  const {render, read} = setUp();
  render(said('Vite رائع!', {locale: 'ar'}), said('שלום means peace.', {start: 2}));
  for (const file of ['film.en.vtt', 'film.en.srt'])
    expect(read(file)).toMatch(/\n\u202bVite رائع!\u202c\n[^]*\n\u202aשלום means peace\.\u202c\n/);
});

test("a silent video leaves the user's own files, and ours once they are edited", () => {
  const {render, path, list, read} = setUp();
  const own = {'film.en.vtt': 'WEBVTT\n', 'film.en.srt': ''};
  for (const [file, text] of Object.entries(own)) writeFileSync(path(file), text);
  render();
  expect(list()).toEqual(['film.en.mp4', 'film.en.srt', 'film.en.vtt']);

  for (const edited of Object.keys(own)) {
    render(said('Colour.'));
    writeFileSync(path(edited), read(edited).replace('Colour', 'Color'));
    render();
    expect(list().filter(file => file in own)).toEqual([edited]);
  }
});

test("a user's file that is in the way is set aside, and never over another", () => {
  const {render, path, list, read, warnings} = setUp();
  for (const text of ['first', 'second']) {
    writeFileSync(path('film.en.srt'), text);
    render(said('Hello.'));
  }
  expect([read('film.en.srt.bak'), read('film.en.srt.2.bak')]).toEqual(['first', 'second']);
  expect(read('film.en.srt')).toContain('Hello.');
  expect(list()).toHaveLength(5);
  expect(warnings).toEqual([expect.stringContaining('srt.bak'), expect.stringContaining('2.bak')]);
});

test('a video that cannot be written leaves no subtitles, whole or partial', () => {
  const {render, path, list} = setUp();
  mkdirSync(path('film.en.mp4/taken'), {recursive: true});
  expect(() => render(said('Hello.'))).toThrow(expect.objectContaining({code: 'ERR_DISK'}));
  expect(list()).toEqual(['film.en.mp4']);
});
