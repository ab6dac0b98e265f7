import type {DemoHost} from '../playground/demo-host/server.js';
import {films, render} from './support/cli.js';
import {framesOf, samplesOf, streamsOf} from './support/decode.js';
import {allow} from './support/demo.js';
import {openEditor} from './support/editor.js';
import {expect, test} from './support/fixtures.js';
import {createProject} from './support/project.js';
import {makeSound, sine, wave} from './support/sound-files.js';
import {tapSpeakers} from './support/speakers.js';
import {findTone, TONE_LEVEL, toneRoute} from './support/tones.js';
import {startDevServer} from './support/vite.js';

const [FIRST, SECOND, TRACK] = [1000, 3000, 6000];

function tone(host: DemoHost, hertz: number, seconds: number): string {
  host.routes.set(`/${hertz}.wav`, toneRoute(hertz, seconds));
  return `'${host.origin}/${hertz}.wav'`;
}

function expectTone(file: string, hertz: number, [start, end]: [number, number], gain = 1): void {
  const found = findTone(samplesOf(file), hertz);
  const about = `${hertz} Hz in ${file}: ${JSON.stringify(found)}`;
  // Half a frame at 60 fps.
  expect.soft(Math.abs(found.start - start), about).toBeLessThan(1 / 120);
  expect.soft(Math.abs(found.end - end), about).toBeLessThan(1 / 120);
  expect.soft(found.level / TONE_LEVEL, about).toBeCloseTo(gain, 1);
}

test("sounds are mixed with the project's track, each in its place", async ({own, host}) => {
  const [first, second] = [tone(host, FIRST, 0.5), tone(host, SECOND, 1)];
  const track = tone(host, TRACK, 2);
  const film = {
    fps: 60,
    settings: `audio: cached(${track})`,
    shared: {audioOffset: 0.25},
    scenes: [
      `yield cache(${track});
      yield cache(${first});
      yield* waitFor(0.5);
      yield* waitFor(playSound(${first}));`,
      // It crosses the 2 s mark, where one stretch of the mix meets the next.
      `const url = yield* cache(${second});
      view.fill('gray');
      yield* waitFor(0.5);
      view.fill('white');
      yield* waitFor(playSound(url, {gain: 0.5}) + 0.25);`,
    ],
  };
  const project = own(createProject(films({film}, allow(host))));

  const secondAt = await test.step('MP4, from an empty cache', async () => {
    const [report] = await render(project, '');
    const file = project.path(report!.path);
    const streams = streamsOf(file);
    expect(streams).toMatchObject([{codec_name: 'h264'}, {codec_name: 'aac', channels: 2}]);
    expect(Number(streams[1]!.duration)).toBeCloseTo(report!.frames / 60, 1);
    expectTone(file, TRACK, [0.25, 2.25]);
    expectTone(file, FIRST, [0.5, 1]);

    // Motion Canvas may end a scene a frame early, so the picture says when the second one starts.
    const shades = framesOf(file).map(({rgb}) => rgb[0]!);
    const start = shades.findIndex(shade => shade > 64) / 60 + 0.5;
    expect(start).toBeCloseTo(1.5, 1);
    expect(Math.abs(shades.findIndex(shade => shade > 192) - start * 60)).toBeLessThan(1.01);
    expectTone(file, SECOND, [start, start + 1], 0.5);
    return start;
  });

  await host.stop();
  await Promise.all(
    Object.entries({mp4: 'aac', webm: 'opus'}).map(async ([format, codec]) => {
      const [report] = await render(project, `--format ${format} --range 0.75- --offline`);
      const file = project.path(report!.path);
      expect(streamsOf(file)[1]).toMatchObject({codec_name: codec});
      expectTone(file, TRACK, [0, 1.5]);
      expectTone(file, FIRST, [0, 0.25]);
      expectTone(file, SECOND, [secondAt - 0.75, secondAt + 0.25], 0.5);
    }),
  );
});

test('the editor plays a sound, and follows mute, seek and pause', async ({
  page,
  own,
  host,
  errors,
}) => {
  const scene = `const url = yield* cache(${tone(host, FIRST, 60)});
    yield* waitFor(10);
    yield* waitFor(playSound(url, {gain: 0.5}));
    playSound(yield* cache('/centre.wav'), {trim: [20, 21], loop: true, duck: 0.5, fadeOut: 10});
    yield* waitFor(20);
    yield say('The loop is lower while this is said. '.repeat(10), {gain: 0.001});
    yield* waitFor(50);`;
  const imports = `import {say} from 'motion-backlot/scene';`;
  const film = {scenes: [scene], imports, settings: `audio: '/track.wav'`};
  const project = own(createProject(films({film}, {...allow(host), speech: {duck: 0.3}})));
  makeSound(project, 'track.wav', wave('0', 1, 's=8000'));
  makeSound(project, 'centre.wav', wave(`0|0|${sine(FIRST)}*gt(t,19)`, 22, 's=8000:c=3.0'));
  const server = own(await startDevServer(project));
  await tapSpeakers(page);
  const editor = await openEditor(page, server.url);
  const level = () => expect.poll(() => page.evaluate(() => listen().level), {intervals: [50]});
  const positions = () => expect.poll(() => page.evaluate(() => listen().positions));
  const expectInStep = (from: number) =>
    page.waitForFunction(from => {
      const {time} = editorPlayer()!.status;
      const [position = NaN, ...others] = listen().positions;
      return (
        time > from && time < from + 8 && !others.length && Math.abs(time - 10 - position) < 0.3
      );
    }, from);
  const seek = (seconds: number) =>
    page.evaluate(seconds => {
      editorPlayer()!.requestSeek(editorPlayer()!.status.secondsToFrames(seconds));
    }, seconds);

  expect(await editor.duration()).toBeCloseTo(140, 0);
  await editor.seek(9.8);
  await page.evaluate(() => editorPlayer()!.toggleAudio(true));
  // A real key, since browsers play nothing until the user has touched the page.
  await page.keyboard.press('Space');
  await level().toBeCloseTo(TONE_LEVEL / 2, 2);
  await expectInStep(10);

  await page.keyboard.press('m');
  await level().toBe(0);
  await page.keyboard.press('m');
  await level().toBeCloseTo(TONE_LEVEL / 2, 2);

  for (const second of [50, 25]) {
    await seek(second);
    await expectInStep(second);
  }

  await page.keyboard.press('Space');
  await positions().toEqual([]);
  await level().toBe(0);
  await page.keyboard.press('Space');
  await expectInStep(25);

  await test.step('a trimmed loop from the centre of three channels ducks and fades', async () => {
    const centre = TONE_LEVEL * Math.SQRT1_2;
    await seek(70);
    await page.waitForFunction(() => editorPlayer()!.status.time > 71.3);
    await level().toBeCloseTo(centre, 2);
    await positions().toEqual([expect.closeTo(20.5, 0)]);
    const trackVolume = () => page.evaluate(() => editorPlayer()!.audio['audioElement'].volume);
    expect(await trackVolume()).toBe(1);
    await seek(91);
    await level().toBeCloseTo(centre / 2, 2);
    expect(await trackVolume()).toBeCloseTo(0.3);
    await seek(137);
    await page.waitForFunction(() => listen().level > 0.01 && listen().level < 0.08);
  });

  await seek(0);
  await positions().toEqual([]);
  expect(errors).toEqual([]);
});
