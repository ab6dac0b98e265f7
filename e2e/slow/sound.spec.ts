import {tmpdir} from 'node:os';
import {films, render, type JobReport} from '../support/cli.js';
import {run} from '../support/commands.js';
import {framesOf, packetsOf, SAMPLE_RATE, samplesOf} from '../support/decode.js';
import {allow} from '../support/demo.js';
import {expect, test} from '../support/fixtures.js';
import {CHECKOUT, createProject} from '../support/project.js';
import {levelOf, loudnessOf, makeSound, sine, wave} from '../support/sound-files.js';
import {findTone, toneRoute} from '../support/tones.js';

test.describe.configure({mode: 'parallel', timeout: 300_000});

const close = (level: number) => expect.closeTo(level, 1.5);

test('after an hour of scenes, sound is with the picture, and the track was streamed @long', async ({
  own,
}) => {
  const scenes = [
    ...Array.from({length: 12}, () => 'yield* waitFor(299.013);'),
    `view.fill('black');
    const url = yield* cache('/beep.wav');
    yield* waitFor(4.321);
    view.fill('white');
    playSound(url);
    yield* waitFor(6);`,
  ];
  const film = {
    scenes,
    settings: `audio: '/hour.mp3'`,
    imports: 'BaseAudioContext.prototype.decodeAudioData = undefined;',
  };
  const rates = {ntsc: 29.97, cinema: 24, smooth: 60, odd: 7};
  const all = Object.entries(rates).map(([name, fps]) => [name, {...film, fps}]);
  const project = own(createProject(films(Object.fromEntries(all))));
  makeSound(project, 'beep.wav', wave(sine(1000), 0.5));
  const track = `${wave(sine(3000), 1, 's=11025')},adelay=3595000`;
  makeSound(project, 'hour.mp3', track, '-compression_level 9');

  for (const {project: name, path} of await render(project, '--range 3590-')) {
    const [file, fps] = [project.path(path), rates[name as keyof typeof rates]];
    const samples = samplesOf(file);
    const flash = packetsOf(file)[framesOf(file).findIndex(({rgb}) => rgb[0]! > 128)]!.time;
    expect(Math.abs(findTone(samples, 1000).start - flash), name).toBeLessThan(1 / fps + 0.002);
    const from = Math.ceil(3590 * fps) / fps;
    expect(Math.abs(from + findTone(samples, 3000).start - 3595), name).toBeLessThan(0.004);
  }
});

test('without WebCodecs, a short file is decoded whole, and a long one is refused', async ({
  own,
}) => {
  const film = (file: string) => ({
    imports: 'delete window.AudioDecoder;',
    scenes: [`yield* waitFor(playSound(yield* cache('/${file}'), {duration: 1}));`],
  });
  const project = own(createProject(films({short: film('short.m4a'), long: film('long.mp3')})));
  const centre = `0|0|${sine(1000)}*between(t,0.1,0.3)|0|0|0`;
  makeSound(project, 'short.m4a', wave(centre, 0.5, 's=44100:c=5.1'));
  makeSound(project, 'long.mp3', 'anullsrc=r=8000:cl=mono', '-t 1260 -compression_level 9');

  const [short, long] = await render(project, '', 1);
  const found = findTone(samplesOf(project.path(short!.path)), 1000);
  expect(found).toMatchObject({start: expect.closeTo(0.1, 2), level: close(0.283)});
  expect(long!.error?.message).toContain('too long to decode whole');
});

test('the two streams of a file stay together', async ({own}) => {
  const scene = `view.fill('black');
    const url = yield* cache('/beep.wav');
    yield* waitFor(100.005);
    view.fill('white');
    yield* waitFor(playSound(url));`;
  const shared = {size: {x: 32, y: 32}};
  const project = own(createProject(films({film: {scenes: [scene], fps: 29.97, shared}})));
  makeSound(project, 'beep.wav', wave(sine(1000), 0.5));
  for (const format of ['mp4', 'webm']) {
    const file = project.path((await render(project, `--format ${format}`))[0]!.path);
    const flash = packetsOf(file)[framesOf(file).findIndex(({rgb}) => rgb[0]! > 128)]!.time;
    const beep = 99 + findTone(samplesOf(file).subarray(99 * SAMPLE_RATE), 1000).start;
    expect(Math.abs(beep - flash), format).toBeLessThan(1 / 29.97);
    expect(beep, format).toBeCloseTo(100.005, 2);
  }
});

test('--loudness holds for sounds that are hard on a limiter and an encoder @long', async ({
  own,
}) => {
  const sounds = {
    noise: wave('random(0)-0.5|random(1)*random(1)-0.25', 3),
    bursts: wave(`${sine(200, 0.03)}+(random(0)-0.5)*lt(mod(t,0.7),0.05)`, 5),
    square: wave(`(2*gt(${sine(55)},0)-1)*lt(mod(t,1),0.1)+${sine(440, 0.02)}`, 5, 's=44100'),
    faint: wave(`${sine(1000, 0.002)}*lt(t,2)`, 6),
  };
  const film = (name: string) => ({
    scenes: [`yield* waitFor(playSound(yield* cache('/${name}.wav')));`],
  });
  const speech = {
    imports: `import {say} from 'motion-backlot/scene';`,
    scenes: [
      `playSound(yield* cache('/noise.wav'), {gain: 0.1, loop: true, duck: true});
      yield* waitFor(1);
      yield* say('Speech has peaks far over its loudness.');`,
    ],
  };
  const others = Object.fromEntries(Object.keys(sounds).map(name => [name, film(name)]));
  const project = own(createProject(films({...others, speech})));
  for (const [name, graph] of Object.entries(sounds)) makeSound(project, `${name}.wav`, graph);
  for (const format of ['mp4', 'webm']) {
    for (const {path} of await render(project, `--loudness -11 --format ${format}`)) {
      const {lufs, peak} = loudnessOf(project.path(path));
      expect.soft(Math.abs(lufs + 11), path).toBeLessThan(0.5);
      expect.soft(peak, path).toBeLessThan(-1);
    }
  }
});

test('sound() of Motion Canvas 3.18 is synced and mixed, and ducks with the track', async ({
  own,
  host,
}) => {
  host.routes.set('/remote.wav', toneRoute(5000, 0.5));
  const film = {
    imports: `import {sound} from '@motion-canvas/core';`,
    scenes: [
      `view.fill('black');
      sound('/steps.wav').trim(1, 1.5).gain(-6).play(0.25);
      sound('${host.origin}/remote.wav').play();
      yield* waitFor(1);`,
      `view.fill('white');
      yield* waitFor(0.5);
      sound('/steps.wav').detune(1200).playbackRate(1.5).play();
      yield* waitFor(1.5);`,
    ],
  };
  const ducked = {
    imports: `${film.imports} import {say} from 'motion-backlot/scene';`,
    settings: `audio: '/track.wav'`,
    scenes: [`sound('/high.wav').play(); yield* waitFor(1); yield* say('Hello there.');`],
  };
  const files = {
    ...films({film, ducked}, {...allow(host), cache: {capture: true}, speech: {duck: 0.5}}),
    'package.json': '{"private": true, "type": "module"}',
  };
  const project = own(createProject(files, tmpdir()));
  makeSound(project, 'steps.wav', wave(`if(lt(t,1),${sine(1000)},${sine(2000)})`, 2));
  // Higher than anything that eSpeak makes.
  makeSound(project, 'track.wav', wave(sine(13_000, 0.2), 3));
  makeSound(project, 'high.wav', wave(sine(14_000, 0.2), 3));
  const tarball = (await run(project, 'npm', ['pack', '--silent', CHECKOUT]))
    .trim()
    .split('\n')
    .at(-1)!;
  await run(project, 'npm', [
    ...'install --prefer-offline --no-audit --no-fund vite@5 @echogarden/espeak-ng-emscripten@0.3'.split(
      ' ',
    ),
    ...['core', '2d', 'ui', 'vite-plugin'].map(name => `@motion-canvas/${name}@3.18.0-alpha.0`),
    `./${tarball}`,
  ]);
  const command = (line: string) =>
    run(project, 'npx', ['--no', 'motion-backlot', ...line.split(' ')]);
  await command('sync');
  await host.stop();
  const [{path}] = JSON.parse(await command('render --json --offline --frozen')) as [JobReport];

  const samples = samplesOf(project.path(path));
  const second = framesOf(project.path(path)).findIndex(({rgb}) => rgb[0]! > 128) / 10;
  expect(levelOf(samples, 5000, 0.1)).toEqual(close(0.4));
  expect(findTone(samples, 2000)).toEqual({
    start: expect.closeTo(0.25, 2),
    end: expect.closeTo(0.75, 2),
    level: close(0.2),
  });
  // Three times as fast, so three times as high.
  const [low, high] = [findTone(samples, 3000), findTone(samples, 6000)];
  expect(Math.abs(low.start - second - 0.5)).toBeLessThan(0.104);
  expect(high.end - low.start).toBeCloseTo(2 / 3, 2);

  const underSpeech = samplesOf(project.path('output/ducked.en.mp4'));
  for (const hertz of [13_000, 14_000])
    expect([0.5, 1.3].map(at => levelOf(underSpeech, hertz, at))).toEqual([0.2, 0.1].map(close));
});
