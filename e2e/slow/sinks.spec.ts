// The encoders' side of a render, in a real browser.
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {films, render} from '../support/cli.js';
import {framesOf} from '../support/decode.js';
import {expect, test} from '../support/fixtures.js';
import {CHECKOUT, createProject} from '../support/project.js';

const OUTPUTS = {
  'H.264': {format: 'mp4'},
  VP9: {format: 'webm'},
  'VP9 with alpha': {format: 'webm', transparent: true},
  PNG: {format: 'png'},
  GIF: {format: 'gif'},
  FFmpeg: {format: 'mp4', encoder: 'ffmpeg'},
};

for (const [name, output] of Object.entries(OUTPUTS)) {
  test(`a repeat in ${name} is the last picture again, whatever the canvas holds`, async ({
    page,
  }) => {
    await page.route('**/*', route => {
      const {pathname} = new URL(route.request().url());
      if (!pathname.endsWith('.js')) return route.fulfill({contentType: 'text/html', body: ''});
      const body = readFileSync(join(CHECKOUT, 'dist', pathname));
      return route.fulfill({contentType: 'text/javascript', body});
    });
    await page.goto('http://127.0.0.1/');

    const [added, repeated, still] = await page.evaluate(
      async ({output, module}) => {
        const {createSink} = await import(module);
        const canvas = Object.assign(document.createElement('canvas'), {width: 66, height: 34});
        const context = canvas.getContext('2d')!;
        async function encode(places: number[], mayRepeat: boolean): Promise<string> {
          const sent: unknown[] = [];
          const keep = async (data: unknown) => void sent.push(data);
          Object.assign(window, {backlotPackets: keep, backlotFrame: keep});
          // At one frame a second, a key frame falls on a repeat.
          const sink = await createSink(output, {width: 66, height: 34, fps: 1});
          for (const [frame, x] of places.entries()) {
            const isRepeat = mayRepeat && x === places[frame - 1];
            context.reset();
            context.fillStyle = 'rgba(255, 80, 0, 0.8)';
            context.fillRect(isRepeat ? 50 : x, 5, 12, 12);
            await (isRepeat ? sink.repeat() : sink.add({canvas}));
          }
          await sink.finish();
          return JSON.stringify(sent);
        }
        const places = [0, 0, 10, 20, 20, 20, 20, 30, 30];
        return [
          await encode(places, false),
          await encode(places, true),
          await encode(Array(places.length).fill(0), false),
        ];
      },
      {
        output: {quality: 'high', encoder: 'webcodecs', transparent: false, ...output},
        module: '/runtime/render/encode/create-sink.js',
      },
    );
    expect(repeated).toBe(added);
    expect(still).not.toBe(added);
  });
}

test('frames that are posted to FFmpeg arrive whole and in order, offline too', async ({own}) => {
  // Every third frame changes all of the picture, which is too much to go through DevTools.
  const scene = `const dot = <Rect size={40} fill="white" />;
    view.add(dot);
    for (let n = 0; n < 30; n++) {
      if (n % 3 === 0) view.fill('hsl(' + n * 37 + ', 60%, 40%)');
      if (n % 3 === 1) dot.x(n * 16 - 240);
      yield;
    }`;
  const project = own(
    createProject(films({film: {shared: {size: {x: 642, y: 362}}, scenes: [scene]}})),
  );
  await render(project, '--format png');
  const [report] = await render(project, '--encoder ffmpeg --offline');

  const video = framesOf(project.path(report!.path));
  const models = framesOf(project.path('output/film.en/%06d.png'));
  expect(video).toHaveLength(models.length);
  for (const [index, {rgb}] of models.entries()) {
    const wrong = video[index]!.rgb.filter((value, at) => Math.abs(value - rgb[at]!) > 40);
    // The dot has 4,800 values, and its edge loses some colour.
    expect(wrong.length, `frame ${index}`).toBeLessThan(500);
  }
});
