// Files as recorders, editors and broken copies leave them.
import {readFileSync, writeFileSync} from 'node:fs';
import {films, render} from '../support/cli.js';
import {convert, counterClip, counterIn, H264} from '../support/counter-clip.js';
import {expectPixel, framesOf, SAMPLE_RATE, samplesOf, streamsOf} from '../support/decode.js';
import {withEditList} from '../support/edit-list.js';
import {expect, test} from '../support/fixtures.js';
import {createProject, type Files} from '../support/project.js';
import {makeSound, sine, wave} from '../support/sound-files.js';
import {findTone} from '../support/tones.js';

const VP9 = '-c:v libvpx-vp9 -pix_fmt yuv420p';
const count = (length: number, at: (frame: number) => number) =>
  Array.from({length}, (_, frame) => at(frame));
const inPublic = (files: Record<string, Buffer | string>): Files =>
  Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`public/${name}`, bytes]));
const firstHalf = (file: Buffer) => file.subarray(0, file.length >> 1);
const toItsEnd = (file: string, before = '') => ({
  scenes: [
    `${before}
    const clip = <Video src="/${file}" play />;
    view.add(clip);
    yield* waitFor(clip.getDuration());`,
  ],
});

test('a clip plays as its edit list says, and for as long as it really is', async ({own}) => {
  const whole = counterClip('a.mp4', '10', 40);
  const project = own(
    createProject({
      ...films({
        cut: toItsEnd('cut.mp4'),
        sought: toItsEnd('cut.mp4', 'delete window.VideoDecoder;'),
        ends: toItsEnd('ends.mp4'),
        endsSought: toItsEnd('ends.mp4', 'delete window.VideoDecoder;'),
        slowed: toItsEnd('slowed.mp4'),
        live: toItsEnd('live.webm'),
        looped: {scenes: ['view.add(<Video src="/live.webm" play loop />); yield* waitFor(2);']},
      }),
      ...inPublic({
        'cut.mp4': withEditList(whole, [
          [0.5, 0],
          [1.5, 1.5],
        ]),
        'ends.mp4': withEditList(whole, [[0.6, 1.2]]),
        'slowed.mp4': withEditList(whole, [
          [0.3, 2],
          [0.2, null],
          [0.6, 0.5, 0.5],
        ]),
        'live.webm': counterClip('a.webm', '10', 8, `${VP9} -live 1`),
      }),
    }),
  );
  const reports = await render(project, '--format png --strict', 1);
  // An element lands in the second stretch when it is sought to the first.
  expect(reports.flatMap(({project, error}) => (error ? [[project, error.message]] : []))).toEqual([
    ['sought', expect.stringMatching(/cut\.mp4 was cut with an edit list.*ffmpeg -i/)],
  ]);

  const shown = (name: string) =>
    framesOf(project.path(`output/${name}.en/%06d.png`)).map(frame => counterIn(frame));
  const cut = count(20, n => (n < 5 ? n : n + 10));
  expect.soft(shown('cut')).toEqual(cut);
  for (const name of ['ends', 'endsSought'])
    expect.soft(shown(name)).toEqual(count(6, n => 12 + n));
  expect.soft(shown('slowed')).toEqual([20, 21, 22, 22, 22, 5, 5, 6, 6, 7, 7, 7]);
  expect.soft(shown('live')).toEqual(count(9, n => Math.min(n, 7)));
  expect.soft(shown('looped')).toEqual(count(20, n => n % 8));
});

test('a broken file is named as broken, and what cannot look right is a finding', async ({
  own,
  host,
}) => {
  const fastStart = counterClip('a.mp4', '10', 400, `${H264} -movflags faststart`);
  const damaged = counterClip('a.mp4', '10', 20, '-c:v libx264 -pix_fmt yuv420p -g 1');
  const frames = damaged.indexOf('moov') - 4;
  damaged.fill(0xa5, frames - 300, frames - 200);
  const red = (args: string, name: string) =>
    convert(
      Buffer.from('e02020e02020e020202020e0', 'hex'),
      '-f rawvideo -pix_fmt rgb24 -s 2x1 -r 5',
      args,
      name,
    );
  const clips = {
    'front.mp4': fastStart.subarray(0, fastStart.length - 500),
    'back.mp4': firstHalf(counterClip('a.mp4', '10', 400)),
    'half.webm': firstHalf(counterClip('a.webm', '10', 400, VP9)),
    'damaged.mp4': damaged,
    'hdr.webm': counterClip(
      'a.webm',
      '10',
      5,
      '-c:v libvpx-vp9 -pix_fmt yuv420p10le -color_primaries bt2020 -color_trc smpte2084 -colorspace bt2020nc',
    ),
  };
  const images = {
    'moving.gif': red('-loop 0', 'a.gif'),
    'moving.png': red('-f apng', 'a.png'),
    'moving.webp': red('-lossless 1', 'a.webp'),
    'still.gif': red('-frames:v 1', 'a.gif'),
    'still.png': red('-frames:v 1', 'a.png'),
  };
  host.routes.set('/raw/logo.svg', (_, response) =>
    response
      .setHeader('content-type', 'text/plain; charset=utf-8')
      .end(
        '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><path d="M0 0h20v20H0z" fill="#20c040"/></svg>',
      ),
  );
  const project = own(
    createProject({
      ...films(
        {
          ...Object.fromEntries(
            Object.keys(clips).map(name => [
              name.split('.')[0],
              {scenes: [`view.add(<Video src="/${name}" play />); yield* waitFor(2);`]},
            ]),
          ),
          sound: {scenes: [`playSound('/half.m4a', {duration: 1}); yield* waitFor(0.2);`]},
          images: {
            scenes: [
              `view.add(${JSON.stringify(Object.keys(images))}.map(name => <Img src={'/' + name} y={30} />));
            view.add(<Img src={yield* cache('${host.origin}/raw/logo.svg')} />);
            yield* waitFor(0.2);`,
            ],
          },
        },
        {proxy: {allow: [new URL(host.origin).host]}},
      ),
      ...inPublic({...clips, ...images}),
    }),
  );
  makeSound(project, 'half.m4a', wave(sine(1000), 4), '-movflags faststart');
  const half = project.path('public/half.m4a');
  writeFileSync(half, firstHalf(readFileSync(half)));

  // The second time, the findings come from what the first one kept.
  for (const flags of ['', '--project hdr,images']) {
    const reports = await render(project, flags, flags ? 0 : 1);
    const said = reports.map(({error, findings}) =>
      error ? error.message : findings.map(({code, message}) => `${code} ${message}`).join('\n'),
    );
    const findings = [
      /^HDR_CLIP The clip \/hdr\.webm is HDR.*ffmpeg -i "hdr\.webm".*tonemap.*$/,
      /^ANIMATED_IMAGE \/moving\.gif is animated.*<Video.*\n.*moving\.png.*\n.*moving\.webp.*$/,
    ] as const;
    const all = [
      /front\.mp4 is cut off.*Copy or download it again/,
      /back\.mp4 is cut off/,
      /half\.webm is cut off/,
      /damaged\.mp4 is damaged: decoding failed near \d\.\d s/,
      findings[0],
      /half\.m4a is cut off/,
      findings[1],
    ];
    expect(said).toEqual((flags ? findings : all).map(text => expect.stringMatching(text)));
  }
  expectPixel(framesOf(project.path('output/images.en.mp4'))[0]!, [0, 0], '#20c040');
});

test('sound keeps its place across gaps, cuts and joins, and ends with the picture', async ({
  own,
}) => {
  const gaps = ['gap.m4a', 'gap.webm', 'gap.mka'];
  const joins = ['mp3', 'aac', 'ogg', 'opus'].map(extension => `joined.${extension}`);
  const files = [...gaps, 'cut.m4a', ...joins, 'rates.mp3'];
  const nameOf = (file: string) => file.replace('.', '');
  const project = own(
    createProject(
      films({
        ...Object.fromEntries(
          files.map(file => [
            nameOf(file),
            {scenes: [`yield* waitFor(playSound(yield* cache('/${file}')));`]},
          ]),
        ),
        // It starts inside the gap.
        late: {scenes: [`yield* waitFor(playSound(yield* cache('/gap.m4a'), {trim: [1.2]}));`]},
      }),
    ),
  );
  const beep = (hertz: number, at: number) => `${sine(hertz)}*between(t,${at},${at + 0.2})`;
  const beeps = wave(`${beep(1000, 0.5)}+${beep(2000, 1.5)}+${beep(3000, 2.5)}`, 3);
  const bytesOf = (name: string) => readFileSync(project.path('public', name));
  for (const name of gaps) makeSound(project, name, `${beeps},aselect='not(between(t,0.9,1.3))'`);
  makeSound(project, 'whole.m4a', beeps);
  writeFileSync(
    project.path('public/cut.m4a'),
    withEditList(bytesOf('whole.m4a'), [
      [1, 0],
      [0.8, 2.2],
    ]),
  );
  for (const name of [...joins, 'rates.mp3']) {
    const second = name === 'rates.mp3' ? 's=22050' : 's=48000';
    const flags = name.endsWith('mp3') ? '-q:a 2' : '';
    makeSound(project, `a-${name}`, wave(beep(1000, 0.5), 1), flags);
    makeSound(project, `b-${name}`, wave(`${beep(2000, 0.5)}|0`, 1, second), flags);
    makeSound(project, `c-${name}`, wave(beep(3000, 0.5), 1), flags);
    const parts = ['a', 'b', 'c'].map(part => bytesOf(`${part}-${name}`));
    writeFileSync(project.path('public', name), Buffer.concat(parts));
  }
  const reports = await render(project, '--strict');

  const startsIn = (name: string) => {
    const samples = samplesOf(project.path(`output/${name}.en.mp4`));
    return [1000, 2000, 3000].map(hertz => Math.max(findTone(samples, hertz).start, 0));
  };
  const near = (times: number[], digits: number) => times.map(time => expect.closeTo(time, digits));
  for (const file of gaps)
    expect.soft(startsIn(nameOf(file)), file).toEqual(near([0.5, 1.5, 2.5], 1.7));
  expect.soft(startsIn('late')).toEqual(near([0, 0.3, 1.3], 1.7));
  expect.soft(startsIn('cutm4a')).toEqual(near([0.5, 0, 1.3], 1.7));
  expect.soft(reports.find(({project}) => project === 'cutm4a')!.frames).toBe(18);
  // Each part keeps its encoder's padding, as in FFmpeg.
  for (const file of [...joins, 'rates.mp3'])
    expect.soft(startsIn(nameOf(file)), file).toEqual(near([0.52, 1.54, 2.56], 0.8));

  for (const {path, frames} of reports) {
    const lengths = streamsOf(project.path(path)).map(({duration}) => Number(duration));
    expect.soft(lengths, path).toEqual([frames / 10, expect.closeTo(frames / 10, 4)]);
  }
  expect(samplesOf(project.path(reports[0]!.path)).length).toBeGreaterThan(2.9 * SAMPLE_RATE);
});

test('a tween shows whole characters, and a fade keeps tall marks', async ({own}) => {
  const texts = ['🇩🇪🇫🇷', 'a👩‍👩‍👧b', 'e\u0301o\u0308\u0304'];
  const tall = 'ٱلْأَُِّٰٓ Ǻ̂̃̄̆';
  const project = own(
    createProject(
      films({
        tweens: {
          imports: `import {all, createSignal, linear, useLogger} from '@motion-canvas/core';
            import {FitTxt} from 'motion-backlot/scene';`,
          scenes: [
            `const seen = new Set();
            for (const text of ${JSON.stringify(texts)}) {
              const signals = [(<Txt />).text, (<FitTxt width={90} />).text, createSignal('')];
              for (const signal of signals) if (signal.context.owner?.key) view.add(signal.context.owner);
              const watch = function* () {
                for (let frame = 0; frame < 20; frame++) yield void signals.map(signal => seen.add(signal()));
              };
              yield* all(watch(), ...signals.map(signal => signal(text, 1, linear).to('', 1)));
            }
            useLogger().warn(JSON.stringify([...seen]));`,
          ],
        },
        fade: {
          shared: {background: 'black'},
          scenes: [
            `const text = <Txt text="${tall}" fill="white" fontFamily="Liberation Sans" fontSize={24} />;
            view.add(text);
            yield;
            text.opacity(0.99);
            yield;`,
          ],
        },
      }),
    ),
  );
  const [tweens] = await render(project, '--format png');

  const seen: string[] = JSON.parse(tweens!.findings.find(({code}) => code === 'WARNING')!.message);
  const charactersOf = (text: string) =>
    Array.from(new Intl.Segmenter().segment(text), ({segment}) => segment);
  expect(seen).toEqual(expect.arrayContaining(['🇩🇪', 'a👩‍👩‍👧', 'e\u0301']));
  expect(new Set(seen.flatMap(charactersOf))).toEqual(new Set(texts.flatMap(charactersOf)));

  const inkedRows = framesOf(project.path('output/fade.en/%06d.png')).map(({rgb, width}) => [
    Math.floor(rgb.findIndex(value => value > 60) / (width * 3)),
    Math.floor(rgb.findLastIndex(value => value > 60) / (width * 3)),
  ]);
  expect(inkedRows[0]![0]).toBeLessThan(45 - 16);
  expect(inkedRows[1]).toEqual(inkedRows[0]);
});
