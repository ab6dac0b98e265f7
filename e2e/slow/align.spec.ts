// A person's recording, from its script to subtitles and a dub.
import {readFileSync} from 'node:fs';
import {wavOf} from '../../plugin/align/acoustic/wav.js';
import {openReferenceVoice} from '../../plugin/align/reference-voice.js';
import type {TakeReport} from '../../plugin/align/report.js';
import {findTake} from '../../plugin/align/take.js';
import {KEY} from '../../plugin/testing/speech-services.js';
import {errorsOf, joinClips, withMusic} from '../../plugin/testing/takes.js';
import {cli, filesIn, render, startCli} from '../support/cli.js';
import {framesOf, SAMPLE_RATE, samplesOf} from '../support/decode.js';
import {expect, test} from '../support/fixtures.js';
import {humanSpeech} from '../support/human-speech.js';
import {eventTimesIn, narratedFilm} from '../support/narrated.js';
import {CHECKOUT, createProject, type Project} from '../support/project.js';
import {makeSound} from '../support/sound-files.js';
import {startService} from '../support/speech-service.js';

const UNSAID = [
  'Nobody knew where the old road ended.',
  'Prices rose by a third last year.',
  'She opened the window and listened.',
];

test('lines and words are found in human speech, with and without music', async () => {
  const options = {locale: 'en', read: await openReferenceVoice(CHECKOUT, 'en')};
  for (const speaker of Object.values(humanSpeech())) {
    const {sound, clips} = joinClips(speaker);
    const texts = clips.map(({text}) => text);
    for (const [heard, tolerance] of [
      [sound, 0.15],
      [withMusic(sound), 0.3],
    ] as const) {
      const recording = {...heard, name: 'take.wav'};
      const {lines, additions} = await findTake(recording, texts, options);
      const {missed, worstEdge, medianWord} = errorsOf(lines, clips);
      expect([missed, additions]).toEqual([0, []]);
      expect(worstEdge).toBeLessThanOrEqual(tolerance);
      expect(medianWord).toBeLessThanOrEqual(0.08);
      await expect(findTake(recording, UNSAID, options)).rejects.toThrow(
        'does not say these lines',
      );
    }
  }
});

test('a finished project gets subtitles and a dub from its recording and script', async ({own}) => {
  const OFFSET = 0.5;
  const env = {OPENAI_API_KEY: KEY};
  const {novel} = humanSpeech();
  const {sound, clips} = joinClips([novel[1]!, novel[2]!, novel[4]!]);
  const spans = clips.map(({starts, end}) => [starts[0]! + OFFSET, end + OFFSET] as const);
  // On a word of each line, and where each scene ends.
  const wordAt = (line: number, word: number) => clips[line]!.starts[word]! + OFFSET;
  const cuts = [0, spans[0]![1] + 0.4, spans[1]![1] + 0.6];
  const events = [
    [wordAt(0, 5), cuts[1]! - 0.3],
    [wordAt(1, 4), wordAt(1, 8), cuts[2]! - 0.3],
    [wordAt(2, 6), spans[2]![1] + 0.2],
  ].map((times, scene) => times.map(time => time - cuts[scene]!));
  const {options} = await startService(own);
  const texts = clips.map(({text}) => text);
  const project = own(
    createProject({
      ...narratedFilm(events, '/voice.m4a', {...options, speech: {...options.speech, dub: ['de']}}),
      'raw.wav': wavOf(sound),
      'script.md': `# Chapter one\n\n${texts[0]} ${UNSAID[0]}\n\n<!-- slowly -->\n${texts[1]}\n${texts[2]}\n`,
    }),
  );
  project.edit('src/project.meta', '"shared":{', `"shared":{"audioOffset":${OFFSET},`);
  makeSound(project, 'voice.m4a', `amovie=${project.path('raw.wav')},aresample=44100`, '-ac 2');
  const video = (name: string) => project.path(`output/project.${name}`);

  await render(project, '--out before');
  const before = framesOf(project.path('before/project.en.mp4'));
  const report = await align(project, 'script.md');
  expectSpans(report, spans);
  expect(report.skipped).toMatchObject([{text: UNSAID[0], at: report.lines[0]!.end}]);
  expect(report.written).toEqual(['locales/en.yaml', 'src/project.narration.json']);

  const german = [
    'Er war durchaus kein übel gesinnter junger Mann, das muss man ihm lassen.',
    'Es sei denn, kaltherzig und selbstsüchtig zu sein, hieße übel gesinnt.',
    'Er hätte sogar selbst noch ein liebenswürdiger Mensch werden können.',
  ];
  await cli(project, 'export --locale de --format csv');
  for (const [at, text] of [...texts, UNSAID[0]].entries())
    project.edit('translations/de.csv', `${text},,`, `${text},"${german[at] ?? 'Niemand.'}",`);
  await cli(project, 'import translations/de.csv');
  await cli(project, 'check');

  await render(project, '--locale all', 0, env);
  const subtitlesOf = (locale: string) =>
    [
      ...readFileSync(video(`${locale}.srt`), 'utf8').matchAll(
        /:(\d\d),(\d+) --> .*\n([^]*?)(\n\n|$)/g,
      ),
    ].map(([, whole, part, text]) => ({
      start: Number(`${whole}.${part}`),
      text: text!.replace(/\s+/g, ' ').trim(),
    }));
  await test.step('English is unchanged, and has subtitles', () => {
    expect(framesOf(video('en.mp4'))).toEqual(before);
    expect(
      subtitlesOf('en')
        .map(({text}) => text)
        .join(' '),
    ).toBe(texts.join(' '));
    expect(subtitlesOf('en')[0]!.start).toBe(report.lines[0]!.start);
  });

  await test.step('in German, each event keeps its place in its line', () => {
    const heard = soundingSpansOf(video('de.mp4'));
    expect(heard).toHaveLength(3);
    const places = eventTimesIn(video('en.mp4')).map(time => {
      const at = spans.findLastIndex(([start]) => start <= time);
      const [[start, end], [from, to]] = [spans[at]!, heard[at]!];
      return time < end ? from + ((to - from) * (time - start)) / (end - start) : to + time - end;
    });
    const errors = eventTimesIn(video('de.mp4')).map((time, at) => Math.abs(time - places[at]!));
    expect(errors).toHaveLength(7);
    expect(Math.max(...errors)).toBeLessThanOrEqual(0.15);
    expect(framesOf(video('de.mp4')).length).toBeGreaterThan(before.length);
  });

  await render(project, '--locale de --timing shared', 0, env);
  expect(framesOf(video('de.mp4'))).toEqual(before);
});

test('captions give the lines, and later takes build on them', async ({own}) => {
  const {novel, cards} = humanSpeech();
  const {sound, clips} = joinClips([novel[1]!, novel[2]!, novel[4]!]);
  const cues = clips.map(
    ({text}, at) => `${at + 1}\n00:00:${at + 1}0,000 --> 00:00:${at + 1}5,000\n${text}\n`,
  );
  const project = own(
    createProject({
      ...narratedFilm([[1]], '/voice.wav', {}),
      'raw.wav': wavOf(sound),
      'en.srt': cues.join('\n'),
    }),
  );
  const report = await align(project, 'en.srt');
  expectSpans(report, [
    [10, 15],
    [20, 25],
    [30, 35],
  ]);

  await test.step('a run that fails or is stopped changes nothing', async () => {
    project.write({'cards.wav': wavOf(joinClips(cards).sound), 'broken.mp3': 'not a sound'});
    const files = () => filesIn(project.root, /^(node_modules|output|motion-canvas-cache)/);
    const kept = files();
    const failure = async (line: string) => (await cli(project, `align ${line}`, {code: 1})).stderr;
    expect(await failure('--audio cards.wav')).toContain('cards.wav does not say these lines');
    expect(await failure('--audio broken.mp3')).toContain('broken.mp3 cannot be read as audio');
    const {child, outcome} = startCli(project, 'align --audio raw.wav');
    child.stderr!.on('data', text => /Aligning/.test(String(text)) && child.kill('SIGINT'));
    expect((await outcome).code).toBe(130);
    expect(files()).toEqual(kept);
  });

  await test.step("a voice actor's take is timed, even while the narration is broken", async () => {
    const actor = joinClips([cards[0]!, cards[1]!, novel[1]!, cards[4]!]);
    const said = actor.clips.toSpliced(2, 1);
    project.write({
      'takes/gb.wav': wavOf(actor.sound),
      'locales/en-GB.yaml': report.lines.map(({key}, at) => `${key}: ${said[at]!.text}\n`).join(''),
    });
    project.edit(
      'src/project.narration.json',
      '"locale": "en",',
      '"locale": "en", "audio": "gone.wav",',
    );
    const acted = await align(project, '--locale en-GB --audio takes/gb.wav');
    expectSpans(
      acted,
      said.map(({starts, end}) => [starts[0]!, end]),
    );
    expect(acted.unscripted).toHaveLength(1);
    expect(acted.unscripted[0]!.start).toBeCloseTo(actor.clips[2]!.starts[0]!, 0);
    expect(readFileSync(project.path('src/project.narration.json'), 'utf8')).toContain(
      '"audio": "../takes/gb.wav"',
    );
  });
});

async function align(project: Project, line: string): Promise<TakeReport> {
  return JSON.parse((await cli(project, `align --json ${line}`)).stdout) as TakeReport;
}

function expectSpans({lines}: TakeReport, wanted: (readonly number[])[]): void {
  expect(lines).toHaveLength(wanted.length);
  const errors = lines.flatMap(({start, end}, at) => [
    start - wanted[at]![0]!,
    end - wanted[at]![1]!,
  ]);
  expect(Math.max(...errors.map(Math.abs))).toBeLessThanOrEqual(0.15);
}

/** When a video has sound. */
function soundingSpansOf(file: string): [number, number][] {
  const spans: [number, number][] = [];
  samplesOf(file).forEach((value, at) => {
    const time = at / SAMPLE_RATE;
    if (Math.abs(value) < 0.02) return;
    if (time - (spans.at(-1)?.[1] ?? -1) > 0.1) spans.push([time, time]);
    spans.at(-1)![1] = time;
  });
  return spans;
}
