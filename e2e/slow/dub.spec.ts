// The recording and the dub are tones, so that each can be found again in the mix to the millisecond.
import {readFileSync} from 'node:fs';
import {KEY, SECONDS_PER_CHARACTER} from '../../plugin/testing/speech-services.js';
import {cli, films, render} from '../support/cli.js';
import {framesOf, samplesOf} from '../support/decode.js';
import {expectDrawn, recordDrawnText} from '../support/drawn-text.js';
import {openEditor, openTab} from '../support/editor.js';
import {expect, test} from '../support/fixtures.js';
import {eventTimesIn, FPS, narratedFilm} from '../support/narrated.js';
import {createProject, type Project} from '../support/project.js';
import {levelOf, makeSound, sine, wave} from '../support/sound-files.js';
import {tapSpeakers} from '../support/speakers.js';
import {startService} from '../support/speech-service.js';
import {startDevServer} from '../support/vite.js';

const [VOICE, DUB, BED, ACTOR] = [2000, 1000, 300, 3000];
const env = {OPENAI_API_KEY: KEY};
const OFFSET = 0.5;
/** Seconds of the video. */
const LINES = [
  [1, 3],
  [3.5, 5.5],
  [6.5, 8.5],
] as const;
const ENGLISH = ['This is the first line.', 'Here comes the second card.', 'And that is all.'];
const lasting = (seconds: number) =>
  `${'Wort '.repeat(seconds / SECONDS_PER_CHARACTER / 5).slice(0, -1)}.`;
const GERMAN = [lasting(3), lasting(1.5), lasting(2.75)];

const dictionary = (texts: string[]) =>
  `narration:\n${texts.map((text, at) => `  l${at}: ${text}\n`).join('')}`;
const recording = (locale: string, spans: readonly (readonly number[])[], shift = 0) => ({
  locale,
  lines: spans.map(([start, end], at) => ({
    key: `narration.l${at}`,
    start: start! - shift,
    end: end! - shift,
  })),
});
function record(
  project: Project,
  name: string,
  hertz: number,
  level: number,
  {lines}: ReturnType<typeof recording>,
) {
  const gate = lines.map(({start, end}) => `between(t,${start},${end})`).join('+');
  makeSound(project, name, wave(`${sine(hertz, level)}*(${gate})`, lines.at(-1)!.end + 0.3));
}

/** When a pitch is heard, to 10 ms. */
function spansOf(file: string, hertz: number): number[][] {
  const samples = samplesOf(file);
  const isHeard = Array.from(
    {length: samples.length / 480 - 1},
    (_, step) => step > 0 && levelOf(samples, hertz, step / 100) > 0.04,
  );
  const edges = isHeard.flatMap((heard, step) =>
    heard === (isHeard[step - 1] ?? false) ? [] : step / 100,
  );
  return edges.flatMap((start, at) => (at % 2 ? [] : [[start, edges[at + 1]!]]));
}
function expectNear(actual: unknown[], expected: readonly unknown[], tolerance: number) {
  const [got, wanted] = [actual.flat(), expected.flat()] as [number[], number[]];
  expect(
    got.map((value, at) => (Math.abs(value - wanted[at]!) <= tolerance ? wanted[at] : value)),
  ).toEqual(wanted);
}
const cueTimes = (path: string) =>
  [...readFileSync(path, 'utf8').matchAll(/^00:00:(\d\d),(\d+) -->/gm)].map(([, whole, part]) =>
    Number(`${whole}.${part}`),
  );

test('a recording is subtitled and dubbed, and the picture follows the dub', async ({
  page,
  own,
  errors,
}) => {
  const {options, bought} = await startService(own);
  const speech = {...options.speech, dub: ['de'], bed: 'public/bed.wav'};
  const original = recording('en', LINES, OFFSET);
  const acted = {
    ...recording('it', [
      [0.2, 1.2],
      [2, 5],
      [5.2, 7.2],
    ]),
    audio: '../takes/it.wav',
  };
  const project = own(
    createProject({
      ...narratedFilm(
        [
          [2, 3.1],
          [1.1, 2.6],
          [1.2, 3],
        ],
        '/voice.wav',
        {...options, speech},
      ),
      'locales/en.yaml': dictionary(ENGLISH),
      'locales/de.yaml': dictionary(GERMAN),
      'locales/fr.yaml': dictionary(['Un.', 'Deux.', 'Trois.']),
      'locales/it.yaml': dictionary(['Uno.', 'Due.', 'Tre.']),
    }),
  );
  project.edit('src/project.meta', '"shared":{', `"shared":{"audioOffset":${OFFSET},`);
  record(project, 'voice.wav', VOICE, 0.1, original);
  record(project, 'it.wav', ACTOR, 0.5, acted);
  project.write({'takes/it.wav': readFileSync(project.path('public/it.wav'))});
  makeSound(project, 'bed.wav', wave(sine(BED, 0.2), 20));
  const video = (locale: string, ending = 'mp4') =>
    project.path(`output/project.${locale}.${ending}`);

  await render(project, '--locale en');
  const [before, usualEvents] = [framesOf(video('en')), eventTimesIn(video('en'))];
  project.write({
    'src/project.narration.json': JSON.stringify({version: 1, recordings: [original, acted]}),
  });

  /** Where the events belong, given when the lines are spoken. */
  const placesIn = (spans: number[][]) =>
    usualEvents.map(time => {
      const at = LINES.findLastIndex(([start]) => start <= time);
      const [[start, end], [from, to]] = [LINES[at]!, spans[at] as [number, number]];
      return time < end ? from + ((to - from) * (time - start)) / (end - start) : to + time - end;
    });

  await test.step('the estimate has the dub, and sync locks it', async () => {
    const {stdout} = await cli(project, 'sync --estimate', {env});
    expect(stdout).toContain(`${GERMAN.join('').length}`);
    expect(bought()).toEqual([]);
    await cli(project, 'sync --locale de', {env});
    expect(bought()).toEqual(GERMAN.map(text => `nova: ${text}`).sort());
    expect(
      JSON.parse(readFileSync(project.path('backlot.lock.json'), 'utf8')).entries,
    ).toHaveLength(3);
  });

  const reports = await render(project, '--locale all --offline --strict');
  await test.step('the recording stays where there is no dub, with subtitles at its times', async () => {
    expect(framesOf(video('en'))).toEqual(before);
    for (const locale of ['en', 'fr']) {
      expectNear(spansOf(video(locale), VOICE), LINES, 0.02);
      expect(cueTimes(video(locale, 'srt'))).toEqual(LINES.map(([start]) => start));
    }
    expect(readFileSync(video('fr', 'srt'), 'utf8')).toMatch(/Un\..*Deux\..*Trois\./s);
  });

  await test.step('own timing: natural pace, the same pauses, and events in their places', async () => {
    const spans = spansOf(video('de'), DUB);
    expectNear(
      spans,
      [
        [1, 4],
        [4.5, 6],
        [7, 9.75],
      ],
      0.03,
    );
    expectNear(eventTimesIn(video('de')), placesIn(spans), 0.1);
    expectNear(cueTimes(video('de', 'srt')), [1, 4.5, 7], 0.01);
    expect(spansOf(video('de'), VOICE)).toEqual([]);
    const samples = samplesOf(video('de'));
    // The filter that loudness is measured through favours 2 kHz over 1 kHz by 2.4 dB.
    expect(levelOf(samples, DUB, 2)).toBeCloseTo(0.1 * 10 ** (2.4 / 20), 2);
    expect(levelOf(samples, BED, 0.6)).toBeCloseTo(0.2, 1);
    expect(levelOf(samples, BED, 2)).toBeCloseTo(0.05, 2);
  });

  await test.step("a voice actor's recording is cut to the same plan", async () => {
    const spans = spansOf(video('it'), ACTOR);
    expectNear(
      spans,
      [
        [1, 2],
        [2.5, 5.5],
        [6.5, 8.5],
      ],
      0.03,
    );
    expectNear(eventTimesIn(video('it')), placesIn(spans), 0.1);
  });

  await test.step('shared timing: the same picture, and a finding for what does not fit', async () => {
    const [report] = await render(project, '--locale de --timing shared --offline');
    expect(framesOf(video('de'))).toEqual(before);
    expect(report).toMatchObject({reused: report!.segments});
    expectNear(
      spansOf(video('de'), DUB),
      [
        [1, 3.5],
        [3.6, 5.1],
        [6.5, 9.25],
      ],
      0.04,
    );
    expect(report!.findings).toMatchObject([
      {
        code: 'SPEECH_TOO_LONG',
        key: 'narration.l0',
        maxLength: 57,
        message: expect.stringContaining('0.1 s too long'),
      },
    ]);
  });

  await test.step('the editor plays the dub, and a drag wins over the plan', async () => {
    await tapSpeakers(page);
    const editor = await openEditor(page, own(await startDevServer(project, env)).url);
    const {choose} = await openTab(page);
    const lengthOf = (locale: string) =>
      reports.find(report => report.locale === locale)!.frames / FPS;
    const expectLength = (locale: string) =>
      expect
        .poll(async () => Math.abs((await editor.duration()) - lengthOf(locale)))
        .toBeLessThan(0.15);
    await choose('de');
    await expectLength('de');
    await editor.seek(1.2);
    await page.locator('canvas').first().click({force: true});
    await page.evaluate(
      () => (editorPlayer()!.toggleAudio(true), editorPlayer()!.togglePlayback(true)),
    );
    await page.waitForFunction(() => listen().positions.length === 2 && listen().level > 0.15);
    expect(await page.evaluate(() => editorPlayer()!.audio['audioElement'].paused)).toBe(true);
    await page.evaluate(() => editorPlayer()!.togglePlayback(false));

    await editor.seek(0);
    await page.evaluate(() =>
      editorPlayer()!.playback.currentScene.timeEvents.set('e0', 1.5, true),
    );
    await expect(page.getByLabel('Time events').getByRole('listitem')).toHaveText([/e0.*1\.50 s/]);
    await choose('en');
    await expectLength('en');
    await render(project, '--locale de --offline');
    const spans = spansOf(video('de'), DUB);
    expectNear(eventTimesIn(video('de')), [1.5, ...placesIn(spans).slice(1)], 0.1);
  });
  expect(bought()).toEqual([]);
  expect(errors).toEqual([]);
});

test('scenes wait for words, show the narration, and share the timing of say', async ({
  page,
  own,
}) => {
  const {options} = await startService(own);
  const imports = `import {all, waitUntil} from '@motion-canvas/core';
    import {say, speak, Subtitles, waitUntilSaid} from 'motion-backlot/scene';`;
  const shade = (step: number) => `view.fill('rgb(${25 * step}, 0, 0)');`;
  const narrated = [
    `view.add(<Subtitles />); yield* waitUntilSaid('first line'); ${shade(1)} yield* waitFor(0.5);`,
    `view.add(<Subtitles />); ${shade(1)} yield* waitUntilSaid('Second card'); ${shade(2)} yield* waitUntilSaid('all'); ${shade(3)} yield* waitFor(1);`,
  ];
  const said = [
    `yield* say('<< one | translate >>'); ${shade(1)}
    const {duration} = yield* speak('<< one | translate >>');
    yield* waitFor(duration); ${shade(2)}`,
    `${shade(2)} yield* all((function* () { yield* waitUntilSaid('<< word | translate >>'); ${shade(3)} })(), say('<< two | translate >>'));
    yield* waitFor('<< two | translate >>'.length / 40);`,
  ];
  const original = recording('en', LINES);
  Object.assign(original.lines[0]!, {
    words: [
      ['This', 1, 1.2],
      ['first', 2.5, 2.7],
      ['line', 2.7, 3],
    ],
  });
  Object.assign(original.lines[1]!, {words: [['second', 4, 4.5]]});
  Object.assign(original.lines[2]!, {words: [['all', 8, 8.5]]});
  const project = own(
    createProject({
      ...films(
        {
          narrated: {scenes: narrated, imports, fps: FPS},
          said: {scenes: said, imports, fps: FPS},
          slip: {scenes: [`yield* waitUntilSaid('secnd cart');`], imports},
        },
        {...options, speech: {...options.speech, dub: true}},
      ),
      'src/narrated.narration.json': JSON.stringify({version: 1, recordings: [original]}),
      'src/slip.narration.json': JSON.stringify({version: 1, recordings: [original]}),
      'locales/en.yaml': `${dictionary(ENGLISH)}one: ${'a'.repeat(20)}\ntwo: aaaaaaaaa bbbbbbbbbb\nword: bbbbbbbbbb`,
      'locales/de.yaml': `${dictionary(GERMAN)}one: ${'a'.repeat(44)}\ntwo: bbbbb aaaaaaaa\nword: bbbbb`,
    }),
  );
  const video = (name: string) => project.path(`output/${name}.mp4`);

  const reports = await render(project, '--locale all', 1, env);
  expect(reports.filter(({ok}) => !ok).map(({error}) => error!.message)).toEqual([
    expect.stringContaining('Its timing follows en, which failed: waitUntilSaid'),
    expect.stringMatching(
      /"secnd cart" is never said\. The nearest words are "second card"\. \(in src\/scenes\/slip1/,
    ),
  ]);
  expectNear(eventTimesIn(video('narrated.en')), [2.5, 4, 8], 0.06);
  expectNear(eventTimesIn(video('narrated.de')), [3.25, 4.875, 9.06], 0.1);
  const hasSubtitle = framesOf(video('narrated.de')).map(({rgb}) =>
    rgb.some((value, at) => at % 3 === 1 && value > 60),
  );
  // The first line is still being said after the cut.
  expect([0.5, 2, 3.9, 6.8, 8].map(time => hasSubtitle[time * FPS])).toEqual([
    false,
    true,
    true,
    false,
    true,
  ]);

  const usual = eventTimesIn(video('said.en'));
  expectNear(usual, [1, 2, 2.5], 0.11);
  expectNear(eventTimesIn(video('said.de')), [2.2, 4.4, 4.45], 0.11);
  const [shared] = await render(
    project,
    '--project said --locale de --timing shared --strict',
    0,
    env,
  );
  expect(framesOf(video('said.de'))).toEqual(framesOf(video('said.en')));
  expectNear(
    spansOf(video('said.de'), DUB),
    [
      [0, 1.87],
      [1.97, 2.67],
    ],
    0.07,
  );
  expect(shared!.findings).toEqual([]);

  await recordDrawnText(page);
  const editor = await openEditor(
    page,
    `${own(await startDevServer(project, env)).url}src/narrated`,
  );
  await editor.seek(1.5);
  await expectDrawn(page, /first line/);
  project.edit('src/narrated.narration.json', '"narration.l0"', '"narration.l2"');
  await expect(page.locator('#backlot-banner')).toContainText('"first line" is never said');
});
