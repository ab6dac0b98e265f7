// What an upload needs beside the picture: sound alone, tracks, chapters, titles and ProRes.
import {existsSync, readFileSync} from 'node:fs';
import {basename} from 'node:path';
import type {RenderOptions} from '../../plugin/render/types.js';
import {cli, filesIn, films} from '../support/cli.js';
import {
  expectPixel,
  framesOf,
  packetsOf,
  probe,
  rgbaOf,
  SAMPLE_RATE,
  samplesOf,
  streamsOf,
  subtitlesOf,
} from '../support/decode.js';
import {expect, test, type Own} from '../support/fixtures.js';
import {createProject, type Files} from '../support/project.js';
import {loudnessOf, makeSound, sine, wave} from '../support/sound-files.js';
import {serveFolder} from '../support/static-server.js';
import {findTone} from '../support/tones.js';
import {startRenderer} from '../support/warm-renderer.js';

test.describe.configure({mode: 'parallel'});

const TITLE = 'Größe <b>&amp; "Maß" = 1; #2 \\N 😀';
const DESCRIPTION = 'First line\n\n[CHAPTER] {name} 東京';
const IMPORTS = `import {chapter, say} from 'motion-backlot/scene';`;
const LOCALES = {
  'locales/en.yaml': `{video: {title: A title, description: About it}, one: One, two: Two, line: Good morning to you all., hertz: '1000'}`,
  'locales/de.json': JSON.stringify({
    video: {title: TITLE, description: DESCRIPTION},
    one: `Eins\n${TITLE}`,
    two: 'Zwei',
    line: 'Tag <i>du</i>.',
    hertz: '2000',
  }),
};

async function setUp(own: Own, files: Files) {
  const project = own(createProject(files));
  for (const hertz of [1000, 2000]) makeSound(project, `${hertz}.wav`, wave(sine(hertz), 0.3));
  const {api} = own(await startRenderer());
  const warnings: string[] = [];
  api.on('warning', message => warnings.push(message));
  async function render(options: RenderOptions) {
    const reports = await api.render({root: project.root, ...options});
    return reports.map(report => {
      if (!report.ok) throw new Error(report.error.message);
      return report;
    });
  }
  const read = (name: string) => readFileSync(project.path('output', name), 'utf8');
  return {project, render, warnings, read};
}

test('every container has the sound, its language, the title and the chapters', async ({own}) => {
  const scenes = [
    `view.fill('#e02020'); chapter('<< one | translate >>'); yield* waitFor(0.55);
    playSound(yield* cache('/<< hertz | translate >>.wav')); yield* waitFor(0.5);`,
    `yield* waitFor(0.2); chapter('<< two | translate >>'); yield* waitFor(0.5);`,
  ];
  // It can be measured, but not drawn.
  const unpainted = [
    `view.add(<Rect fill={() => { throw new Error('Painted.'); }} size={9} />); yield* waitFor(0.25);`,
  ];
  const {project, render, warnings, read} = await setUp(own, {
    ...films({film: {scenes, imports: IMPORTS, fps: 30}, silent: {scenes: unpainted}}),
    ...LOCALES,
  });
  const codecs = {
    mp4: ['h264 und', 'aac deu'],
    webm: ['vp9 und', 'opus deu'],
    mov: ['prores und', 'pcm_s16le deu'],
    m4a: ['aac deu'],
    wav: ['pcm_s16le und'],
    mp3: ['mp3 und'],
  };
  const options = {project: 'film', locale: 'de'};
  for (const [format, streams] of Object.entries(codecs)) {
    await test.step(format, async () => {
      const [{path, frames, segments} = {} as never] = await render({
        ...options,
        out: `output/{project}.${format}`,
      });
      const found = probe(path);
      expect(found).toMatchObject({streams, tags: {title: TITLE, description: DESCRIPTION}});
      expect(found.chapters).toEqual([
        [0, `Eins ${TITLE}`],
        [expect.closeTo(1.233, 2), 'Zwei'],
      ]);
      expect(segments).toBe(streams.length === 2 ? 2 : 0);
      const samples = samplesOf(path);
      expect(findTone(samples, 2000).start).toBeCloseTo(0.55, 2);
      // FFmpeg decodes the whole of a last packet that the file's index cuts short.
      if (/wav|mp3|mov/.test(format)) expect(samples).toHaveLength((frames * SAMPLE_RATE) / 30);
      // Its estimate of a length counts what an MP3 or Opus decoder drops.
      if (!/mp3|webm/.test(format)) expect(found.seconds).toBeCloseTo(frames / 30, 2);
      if (/wav|mp3/.test(format)) expect(found.tags.language).toBe('deu');
      if (segments) expect(packetsOf(path)).toHaveLength(frames);
    });
  }
  const list = `00:00 Eins ${TITLE}\n00:01 Zwei\n`;
  expect(read('film.chapters.txt')).toBe(list);
  expect(read('film.txt')).toBe(`${TITLE}\n\n${DESCRIPTION}\n\n${list}`);
  expect(new Set(warnings.splice(0))).toEqual(
    new Set([
      expect.stringMatching(
        /^YouTube would ignore .* film.de: it has 2 chapters, and needs 3; each/,
      ),
    ]),
  );

  await test.step('sound alone draws nothing, and can be silence or levelled', async () => {
    const [silence] = await render({project: 'silent', format: 'mp3'});
    expect(samplesOf(silence!.path)).toEqual(
      new Float32Array((silence!.frames * SAMPLE_RATE) / 10),
    );
    await expect(render({project: 'silent'})).rejects.toThrow('Painted.');
    for (const format of ['mp3', 'wav'] as const) {
      const [levelled] = await render({...options, format, loudness: -20});
      expect(loudnessOf(levelled!.path).lufs).toBeCloseTo(-20, 0);
    }
  });

  await test.step("a file of the user's is kept, and one of ours goes with its chapters", async () => {
    project.write({'output/film.txt': 'My notes'});
    project.edit('src/scenes/film1.tsx', /chapter\(.*?\);/, '');
    const [late] = await render({...options, out: 'output/{project}.m4a'});
    expect(probe(late!.path).chapters).toEqual([[expect.closeTo(1.233, 2), 'Zwei']]);
    expect(warnings.join()).toMatch(/must start at 00:00.*film.txt may have been edited/);
    expect(read('film.txt.bak')).toBe('My notes');

    project.edit('src/scenes/film2.tsx', /chapter\(.*?\);/, '');
    const {stderr} = await cli(project, 'render --project film --format wav --out promo.wav');
    expect(stderr).toContain(
      'makes a folder of that name, since it has no placeholder. For a file, use --out "promo.{locale}.wav"',
    );
    await render({...options, out: 'output/{project}.wav'});
    expect(read('film.txt')).toBe(`${TITLE}\n\n${DESCRIPTION}\n`);
    expect(existsSync(project.path('output/film.chapters.txt'))).toBe(false);
  });
});

test('--tracks puts every locale under one picture, which the browser plays', async ({
  own,
  page,
}) => {
  const scenes = [
    `view.fill('<< hertz | translate >>' === '1000' ? '#e02020' : '#2020e0'); chapter('<< one | translate >>');
    playSound(yield* cache('/<< hertz | translate >>.wav')); yield* waitFor(0.5);
    yield* say('<< line | translate >>'); chapter('<< two | translate >>'); yield* waitFor(1);`,
  ];
  const {project, render, read, warnings} = await setUp(own, {
    ...films({film: {scenes, imports: IMPORTS}}),
    ...LOCALES,
  });
  await expect(render({tracks: true})).rejects.toThrow(/--tracks needs .* Add --timing shared/);
  expect(existsSync(project.path('output'))).toBe(false);

  const server = own(await serveFolder(project.root));
  project.write({'index.html': '<video muted></video>'});
  await page.goto(`${server.url}index.html`);
  for (const [format, [picture, sound, text]] of [
    ['mp4', ['h264', 'aac', 'mov_text']],
    ['webm', ['vp9', 'opus', 'webvtt']],
  ] as const) {
    const reports = await render({tracks: true, timing: 'shared', format});
    expect(reports).toMatchObject([{locale: 'en', tracks: ['en', 'de'], findings: []}]);
    const {path, frames} = reports[0]!;
    expect(probe(path)).toMatchObject({
      streams: [`${picture} und`, `${sound} eng`, `${sound} deu`, `${text} eng`, `${text} deu`],
      tags: {title: 'A title'},
      chapters: [
        [0, 'One'],
        [expect.any(Number), 'Two'],
      ],
    });
    expect(packetsOf(path)).toHaveLength(frames);
    expectPixel(framesOf(path)[0]!, [0, 0], '#e02020');
    for (const [track, hertz] of [1000, 2000].entries())
      expect(findTone(samplesOf(path, track).subarray(0, 20_000), hertz).level).toBeCloseTo(0.4, 1);
    expect(subtitlesOf(path, 0)).toMatch(/00:00:00,5\d\d --> .*\n.*Good morning to you all\./);
    expect(subtitlesOf(path, 1)).toContain('Tag <i>du</i>.');

    const played = await page.evaluate(
      async source => {
        const video = Object.assign(document.querySelector('video')!, {
          src: source,
          playbackRate: 4,
        });
        video.defaultPlaybackRate = 4;
        await video.play();
        await new Promise((resolve, reject) =>
          Object.assign(video, {onended: resolve, onerror: reject}),
        );
        const {webkitAudioDecodedByteCount} = video as unknown as Record<string, number>;
        return [video.videoWidth, video.duration, webkitAudioDecodedByteCount! > 0];
      },
      `output/${basename(path)}`,
    );
    expect(played).toEqual([160, expect.closeTo(frames / 10, 1), true]);
  }

  const beside = ['chapters.txt', 'm4a', 'srt', 'txt', 'vtt'];
  expect(Object.keys(filesIn(project.path('output')))).toEqual([
    ...['de', 'en'].flatMap(locale => beside.map(ending => `film.tracks.${locale}.${ending}`)),
    'film.tracks.mp4',
    'film.tracks.webm',
  ]);
  const german = project.path('output/film.tracks.de.m4a');
  expect(probe(german)).toMatchObject({streams: ['aac deu'], tags: {title: TITLE}});
  expect(samplesOf(german)).toEqual(samplesOf(project.path('output/film.tracks.mp4'), 1));
  expect(read('film.tracks.de.chapters.txt')).toMatch(/^00:00 Eins.*\n00:0\d Zwei\n$/);

  await render({tracks: true, timing: 'shared', locale: 'en'});
  expect(warnings.at(-1)).toMatch(/film.tracks.de.\* are of an earlier render/);

  await test.step('on their own, locales have their own times', async () => {
    const own = await render({locale: 'de,en', format: 'm4a'});
    const [de, en] = own.map(({path}) => probe(path).chapters[1]![0]);
    expect(de).not.toBe(en);
  });
});

test('ProRes keeps colours, and alpha under --transparent', async ({own}) => {
  const scenes = [
    `view.add(<Rect size={40} x={-40} fill="#20c040" />);
    const veil = <Rect size={40} x={40} fill="#e02020" opacity={0.5} />;
    view.add(veil); yield* waitFor(0.4); yield* veil.y(9, 0.2);`,
  ];
  const {render} = await setUp(own, films({film: {scenes, shared: {background: '#3060f0'}}}));
  const [opaque] = await render({format: 'mov'});
  expect(streamsOf(opaque!.path)).toMatchObject([{profile: 'HQ', color_space: 'bt709'}]);
  const frames = framesOf(opaque!.path);
  expect(frames).toHaveLength(opaque!.frames);
  expectPixel(frames[2]!, [-40, 0], '#20c040', 2);
  expectPixel(frames.at(-1)!, [0, 0], '#3060f0', 2);
  expect(await render({format: 'mov'})).toMatchObject([{segments: 1, reused: 1}]);

  const [clear] = await render({format: 'mov', transparent: true});
  expect(streamsOf(clear!.path)).toMatchObject([{profile: '4444'}]);
  const pixels = rgbaOf(clear!.path);
  const at = (x: number) => [...pixels.subarray((45 * 160 + x) * 4, (45 * 160 + x + 1) * 4)];
  const near = (values: number[]) => values.map(value => expect.closeTo(value, -0.8));
  expect([at(40), at(120), at(80)[3]]).toEqual([
    near([32, 192, 64, 255]),
    near([224, 32, 32, 128]),
    0,
  ]);
});
