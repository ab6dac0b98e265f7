// What a render does with the frames that it plans, and what it tells of them.
import {cpSync, readdirSync} from 'node:fs';
import {join} from 'node:path';
import {cli, filesIn, films, render, type Film} from '../support/cli.js';
import {run} from '../support/commands.js';
import {expectPixel, framesOf, packetsOf} from '../support/decode.js';
import {expect, test} from '../support/fixtures.js';
import {CHECKOUT, createProject, type Files} from '../support/project.js';

test.describe.configure({mode: 'parallel'});

const filmOf = (film: Film, more: Files = {}, options = {}): Files => ({
  ...films({film}, options),
  ...more,
});
const square = (fill: string, seconds: number) =>
  `view.add(<Rect size={40} fill="${fill}" />); yield* view.x(9, ${seconds});`;
const CLOCK = `const format = new Intl.DateTimeFormat('en', {minute: 'numeric', second: 'numeric', fractionalSecondDigits: 3});
  yield; view.add(<Txt text={format.format()} fontSize={20} fill="white" />); yield* waitFor(0.3);`;

for (const workers of [1, 2]) {
  test(`a clock is drawn anew and is a finding, with ${workers} pages`, async ({own}) => {
    const project = own(
      createProject(filmOf({scenes: [square('red', 0.5), CLOCK, square('blue', 0.5)]})),
    );
    const flags = `--format png --strict --workers ${workers}`;
    const finding = {code: 'NOT_REPEATABLE', scene: 'film2', frame: 6};
    const [first] = await render(project, `${flags} --out first`);
    const [second] = await render(project, `${flags} --out second`);

    expect([first, second]).toMatchObject([
      {findings: [finding], reused: 0},
      {findings: [finding], reused: 2},
    ]);
    const [before, after] = ['first', 'second'].map(name =>
      Object.values(filesIn(project.path(name))),
    );
    expect(before!.flatMap((png, frame) => (png.equals(after![frame]!) ? [] : frame))).toEqual([
      6, 7,
    ]);
    expect(await render(project, `${flags} --verify`, 1)).toMatchObject([
      {error: {code: 'ERR_FINDINGS'}, findings: [finding]},
    ]);
    project.edit('src/scenes/film2.tsx', 'format.format()', 'format.format(0)');
    expect(await render(project, `${flags} --verify`)).toMatchObject([{findings: []}]);
  });
}

test("today's date is that of each render", async ({own}) => {
  // The day comes from outside the project's sources and assets, as the real one does.
  const day = `{name: 'day', configureServer({middlewares}) {
    middlewares.use('/@backlot/day', (_, response) => response.end(process.env.DAY));
  }}`;
  const scene = `const day = yield fetch('/@backlot/day').then(reply => reply.text());
    view.add(<Txt text={new Intl.DateTimeFormat().format(day * 864e5)} fontSize={20} fill="white" />); yield* waitFor(1);`;
  const project = own(createProject(filmOf({scenes: [square('red', 0.5), scene]})));
  project.edit('vite.config.ts', 'plugins: [', `plugins: [${day},`);
  const reusedOn = async (DAY: string) => (await render(project, '--strict', 0, {DAY}))[0]!.reused;
  expect([await reusedOn('1'), await reusedOn('1'), await reusedOn('2')]).toEqual([0, 2, 1]);
});

test('--verify finds what lies between the frames of a sample', async ({own}) => {
  const scenes = [
    `window.blip = 3; yield;`,
    `const box = <Rect size={20} fill="white" />; view.add(box);
    for (let n = 0; n < 30; n++) { box.x(n).y(n === 2 ? window.blip : 0); yield; }`,
  ];
  const project = own(createProject(filmOf({scenes, fps: 30})));
  await render(project, '--format png');
  project.edit('src/scenes/film1.tsx', 'blip = 3', 'blip = 9');
  expect(await render(project, '--format png --verify')).toMatchObject([{segments: 2, reused: 1}]);
  await render(project, '--format png --fresh --out fresh');
  expect(filesIn(project.path('output'))).toEqual(filesIn(project.path('fresh')));
});

test('a frame like the one before is not painted, and nor is one that is reused', async ({own}) => {
  const count = `const {drawArrays} = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.drawArrays = function (...values) {
      const request = new XMLHttpRequest();
      request.open('GET', '/@backlot/painted', false);
      request.send();
      drawArrays.apply(this, values);
    };`;
  const counter = `{name: 'count', configureServer({middlewares}) {
    middlewares.use('/@backlot/painted', (_, response) => (console.log('Painted.'), response.end()));
  }}`;
  const fragment = `#version 300 es
    precision highp float; uniform float red; out vec4 colour;
    void main() { colour = vec4(red, 0, 0, 1); }`;
  const scene = `const red = createSignal(0);
    view.add(<Rect size={40} shaders={{fragment: ${JSON.stringify(fragment)}, uniforms: {red}}} />);
    for (const value of [0.25, 0.5, 1]) { red(value); yield* waitFor(1); }`;
  const imports = `import {createSignal} from '@motion-canvas/core'; ${count}`;
  const project = own(
    createProject(filmOf({scenes: [scene], imports, settings: 'experimentalFeatures: true'})),
  );
  project.edit('vite.config.ts', 'plugins: [', `plugins: [${counter},`);
  const painted = async (flags = '') =>
    (await cli(project, `render ${flags}`)).stdout.match(/Painted/g)?.length ?? 0;

  expect([await painted(), await painted('--verify')]).toEqual([3, 0]);
  const file = project.path('output/film.en.mp4');
  expect(packetsOf(file).filter(({size}) => size >= 16)).toHaveLength(3);
  for (const [frame, colour] of [
    [5, '#400000'],
    [15, '#800000'],
    [25, '#ff0000'],
  ] as const)
    expectPixel(framesOf(file)[frame]!, [0, 0], colour);
});

test('--explain says what was reused, and why the rest was drawn', async ({own}) => {
  const word = `const word = <Txt text="<< word | translate >>" fill="white" />; ${square('red', 2)}
    view.add(word); yield* waitFor(2); word.remove(); yield* view.y(9, 6);`;
  const dictionaries = {'locales/en.yaml': 'word: One', 'locales/de.yaml': 'word: Eins'};
  const project = own(createProject(filmOf({scenes: [word, square('blue', 1)]}, dictionaries)));
  const explained = async () => (await cli(project, 'render --locale de --explain')).stdout;

  expect(await explained()).toContain('film2: 0 of 1 segment reused: it was not rendered');
  project.write({'locales/de.yaml': 'word: Zwei'});
  const printed = await explained();
  expect(printed).toContain(
    'film1: 1 of 2 segments reused: 2.0 to 3.9 s look different; locales/de.yaml changed.',
  );
  expect(printed).toContain('film2: 1 of 1 segment reused: a sample of its frames looks the same.');
  expect(printed).toMatch(/Time: starting [\d.]+ s, measuring scenes .*\n +Slowest scenes: film1 /);

  project.edit('src/scenes/film2.tsx', 'blue', 'lime');
  const [report] = await render(project, '--locale de --explain');
  expect(report).toMatchObject({
    explanation: {
      scenes: [
        {name: 'film1', reused: 2, sampled: 2, reason: null},
        {name: 'film2', reused: 0, different: [[10.1, 11.3]], changed: ['src/scenes/film2.tsx']},
      ],
      seconds: {draw: expect.any(Number)},
    },
  });
});

test('a scene that never ends is named, and a long one is rendered', async ({own}) => {
  const project = own(
    createProject(
      films({
        waits: {scenes: ['yield;', 'yield* waitFor(Infinity);']},
        loops: {scenes: ['for (;;) yield* view.x(9, 1).to(0, 1);']},
        long: {scenes: ['yield* waitFor(1300);', 'for (let n = 0; n < 4000; n++) yield;'], fps: 1},
      }),
    ),
  );
  const endless = (name: string) => ({
    error: {reason: 'endless-scene', message: expect.stringContaining(`scene ${name} never ends`)},
  });
  expect(await render(project, '--range 5298-', 1)).toMatchObject([
    endless('waits2'),
    endless('loops1'),
    {ok: true, frames: 2},
  ]);
});

test('a range or a scene needs nothing of later scenes, and has only its own findings', async ({
  own,
}) => {
  const warns = (text: string) => `useLogger().warn('${text}'); ${square('red', 1)}`;
  const scenes = [warns('First.'), warns('Second.'), `yield <Img src="/logo.svg" />; yield;`];
  const logo = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>';
  const imports = `import {useLogger} from '@motion-canvas/core';`;
  const project = own(createProject(filmOf({scenes, imports})));

  expect(await render(project, '', 1)).toMatchObject([{error: {reason: 'media'}}]);
  for (const flags of ['--scene film2', '--range 1.2-1.9'])
    expect(await render(project, flags)).toMatchObject([{findings: [{message: 'Second.'}]}]);

  const saysReplaced = async (flags: string) =>
    (await cli(project, `render ${flags}`)).stdout.includes('replaces the whole video');
  project.write({'public/logo.svg': logo});
  const said = [];
  for (const flags of ['--range 0-1', '', '--scene film1', '--range 0-', '--range 0-1'])
    said.push(await saysReplaced(flags));
  expect(said).toEqual([false, false, false, false, true]);
});

test('a column that only a scene after the range reads is no fault', async ({own}) => {
  const scenes = [square('red', 1), `view.fill(useScene().variables.get('colour', 'red')); yield;`];
  const project = own(createProject(filmOf({scenes}, {'rows.csv': 'colour\nblue\n'})));
  expect(await render(project, '--data rows.csv --range 0-0.5 --strict')).toMatchObject([
    {ok: true},
  ]);
});

test('measuring and seeking show progress, and keep a short --timeout at bay', async ({own}) => {
  const slow = `for (let n = 0; n < 40; n++) { yield new Promise(done => setTimeout(done, 100)); yield; }`;
  const script = `import {createRenderer} from 'motion-backlot/render';
    const [renderer, steps] = [createRenderer(), new Set()];
    renderer.on('planning', ({step}) => steps.add(step));
    const [{ok}] = await renderer.render({range: [3.9], timeout: 3});
    await renderer.close();
    console.log(JSON.stringify({ok, steps: [...steps]}));`;
  const project = own(createProject(filmOf({scenes: [slow]}, {'run.mjs': script})));
  expect(await run(project, process.execPath, ['run.mjs'])).toContain(
    '{"ok":true,"steps":["measure","seek"',
  );
});

test('a hardware encoder that fails midway gives way to software', async ({own}) => {
  // Stands in for a graphics card, which gives up after 60 frames.
  const imports = `const software = config => ({...config, hardwareAcceleration: 'prefer-software'});
    let frames = 0;
    window.VideoEncoder = class extends VideoEncoder {
      static isConfigSupported(config) { return super.isConfigSupported(software(config)); }
      constructor(init) { super(init); this.fail = init.error; }
      configure(config) { this.isHardware = config.hardwareAcceleration === 'prefer-hardware'; super.configure(software(config)); }
      encode(...values) { return this.isHardware && ++frames > 60 ? this.fail(new Error('The driver is gone.')) : super.encode(...values); }
    };`;
  const project = own(createProject(filmOf({scenes: [square('red', 9)], imports})));
  const {stdout, stderr} = await cli(project, 'render');
  expect(stderr).toMatch(/The driver is gone.*The software encoder takes its place/);
  // The first segment, which the card did encode, is under another key.
  expect(stdout).toContain('0 of 2 segments reused');
  expect(packetsOf(project.path('output/film.en.mp4'))).toHaveLength(92);
  expect(await render(project, '--encoder webcodecs')).toMatchObject([{reused: 2}]);
});

test("segments that the last release kept do no harm, here or in a team's store", async ({own}) => {
  const options = {render: {cachePath: 'kept'}, cache: {remote: 'team', push: true}};
  const project = own(createProject(filmOf({scenes: [square('red', 0.3)]}, {}, options)));
  cpSync(join(CHECKOUT, 'e2e/fixtures/segments-d51b134'), project.root, {recursive: true});
  const before = readdirSync(project.path('kept/v1'));

  const {stderr} = await cli(project, 'render --strict');
  expect(stderr).not.toMatch(/damaged|store/);
  expect(await render(project, '')).toMatchObject([{reused: 1}]);
  expect(JSON.parse((await cli(project, 'cache push --json')).stdout)).toMatchObject({faults: []});
  expect(readdirSync(project.path('kept/v1'))).toEqual(expect.arrayContaining(before));
});
