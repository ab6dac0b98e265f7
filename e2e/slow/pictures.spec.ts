// Stills, contact sheets, other sizes and motion blur.
import {readdirSync, readFileSync} from 'node:fs';
import {pathToFileURL} from 'node:url';
import {cli, films} from '../support/cli.js';
import {expectPixel, framesOf, streamsOf} from '../support/decode.js';
import {expect, test} from '../support/fixtures.js';
import {CHECKOUT, createProject} from '../support/project.js';
import {startRenderer} from '../support/warm-renderer.js';

test.describe.configure({mode: 'parallel'});

const IMPORTS = `import {all, linear, spawn, tween, waitUntil} from '@motion-canvas/core';`;

test('still takes seconds and time events in each locale, and makes a sheet', async ({own}) => {
  const scenes = [
    `view.fill('<< colour | translate >>'); yield* waitFor(Number('<< length | translate >>'));`,
    `view.fill('black'); yield* waitUntil('reveal'); view.fill(useScene().variables.get('tint', '#ffff00')()); yield* waitFor(0.3);
    view.fill('white'); yield* waitFor(4);`,
  ];
  const project = own(
    createProject({
      ...films({film: {scenes, imports: IMPORTS}}),
      'src/scenes/film2.meta': JSON.stringify({
        version: 0,
        timeEvents: [{name: 'reveal', targetTime: 1}],
      }),
      'locales/en.yaml': `{colour: '#e02020', length: '1'}`,
      'locales/de.yaml': `{colour: '#2020e0', length: '2'}`,
      'rows.csv': 'name,tint\nAda,#00ffff\n',
    }),
  );
  const pictureAt = (path: string) => framesOf(project.path(path))[0]!;
  const reports = JSON.parse((await cli(project, 'still --at reveal,0:00.5 --json')).stdout);
  expect(reports).toMatchObject([
    {locale: 'de', path: 'output/film.de.reveal.png', at: 'reveal', times: [expect.closeTo(3, 0)]},
    {locale: 'de', path: 'output/film.de.0.5s.png', at: 0.5, times: [0.5]},
    {locale: 'en', path: 'output/film.en.reveal.png', times: [expect.closeTo(2, 0)]},
    {locale: 'en', path: 'output/film.en.0.5s.png'},
  ]);
  for (const [at, colour] of ['#ffff00', '#2020e0', '#ffff00', '#e02020'].entries())
    expectPixel(pictureAt(reports[at].path), [0, 0], colour, 0);

  const {api} = own(await startRenderer());
  const options = {root: project.root, locale: 'en'};
  const [again] = await api.still({...options, at: 0.5, out: 'thumb.png'});
  expect(again).toMatchObject({path: project.path('thumb.png'), reused: 1});
  expect(readFileSync(project.path('thumb.png'))).toEqual(
    readFileSync(project.path(reports[3].path)),
  );

  await api.still({
    ...options,
    scene: 'film2',
    at: 1.1,
    data: 'rows.csv',
    scale: 2,
    out: '{name}.jpg',
  });
  expect(streamsOf(project.path('Ada.jpg'))).toMatchObject([{codec_name: 'mjpeg', width: 320}]);
  expectPixel(pictureAt('Ada.jpg'), [0, 0], '#00ffff');

  for (const [at, message] of [
    ['revel', 'There is no time event "revel". Give --at seconds, or one of: reveal.'],
    [60, expect.stringMatching(/--at 60 is after the last frame of the video, which is at 6/)],
  ])
    expect(await api.still({...options, at: [0, at], out: 'failed'})).toMatchObject([
      {ok: false, error: {message}},
    ]);
  expect(readdirSync(project.path('failed'))).toEqual([]);

  const sheets = await api.still({root: project.root, sheet: true, scale: 0.5});
  const halves = Array.from({length: 13}, (_, at) => at / 2);
  expect(sheets).toMatchObject([{locale: 'en', times: [...halves, expect.closeTo(6.3, 0)]}]);
  const {width, height} = pictureAt('output/film.en.sheet.png');
  // Tiles of 200 by 112, four to a row, with 5 between them and 15 for a caption.
  expect([width, height]).toEqual([5 + 4 * 205, 5 + 4 * 132]);
  const sheet = pictureAt('output/film.en.sheet.png');
  for (const [tile, colour] of [
    '#e02020',
    '#e02020',
    '#000000',
    '#000000',
    '#ffff00',
    '#ffffff',
  ].entries()) {
    const [x, y] = [105 + (tile % 4) * 205, 60 + (tile >> 2) * 132];
    expectPixel(sheet, [x - (width >> 1), y - (height >> 1)], colour, 0);
  }
  const caption = sheet.rgb.subarray(124 * width * 3, 125 * width * 3);
  expect(Math.max(...caption)).toBeGreaterThan(128);
});

test('--size lays scenes out anew, and review finds what it cuts off', async ({own}) => {
  const text = (key: string, more: string) =>
    `<Txt text="<< ${key} | translate >>" fill="white" fontSize={40} ${more} />`;
  const scenes = [
    `view.fill('black');
    view.add(<Rect size={40} x={view.width() / 2 - 20} y={view.height() / 2 - 20} fill="#20c040" />);
    view.add([${text('cut', 'y={-120}')}, ${text('lost', 'x={250}')}, ${text('fits', 'y={60}')}]);
    view.add(${text('follows', 'y={120} x={20 - view.width() / 2} offsetX={-1}')});
    if (view.width() > 400) view.add(${text('wide', 'x={-250}')});
    yield* waitFor(6);`,
  ];
  const project = own(
    createProject({
      ...films({film: {scenes, shared: {size: {x: 640, y: 360}}}}),
      'locales/en.yaml':
        '{cut: A headline that is rather wide, lost: Side, fits: Short, follows: Left, wide: Wide}',
      'locales/de.yaml':
        '{cut: Eine ziemlich breite Zeile hier, lost: Rand, fits: Gar nicht mehr so kurz, follows: Links, wide: Breit}',
    }),
  );
  const renderer = own(await startRenderer());
  const videos = await renderer.render(project, {
    format: 'mp4',
    size: '360x640,200x200',
    range: [0, 0.2],
    out: '{size}/{locale}.mp4',
  });
  expect(videos.map(({path, size}) => [path, size])).toEqual([
    ['360x640/en.mp4', '360x640'],
    ['200x200/en.mp4', '200x200'],
  ]);
  for (const [at, [width, height]] of (
    [
      [360, 640],
      [200, 200],
    ] as const
  ).entries()) {
    const [frame] = framesOf(project.path(videos[at]!.path));
    expect(frame).toMatchObject({width, height});
    expectPixel(frame!, [width / 2 - 10, height / 2 - 10], '#20c040');
  }

  const api = await import(pathToFileURL(`${CHECKOUT}/dist/plugin/render-api.js`).href);
  const {findings, report} = await api.review({root: project.root, size: '360x640,640x480'});
  const found = {code: 'TEXT_OVERFLOW', size: '360x640'};
  expect(findings).toMatchObject([
    {...found, locale: 'de', key: 'fits'},
    {
      ...found,
      locale: 'en',
      key: 'lost',
      message: expect.stringContaining('is outside the picture at 360x640'),
    },
    {
      ...found,
      locale: 'en',
      key: 'cut',
      message: expect.stringContaining('to the edge of the frame'),
    },
  ]);
  expect(readFileSync(report, 'utf8')).toContain('id="finding-3"');
});

test('--motion-blur smears what a tween moves, and changes nothing else', async ({own}) => {
  const box = (y: number) => `<Rect size={16} x={-64} y={${y}} fill="white" />`;
  const scenes = [
    `view.fill('black');
    const [tweened, counted, follower] = [${box(-30)}, ${box(0)}, ${box(30)}];
    view.add([tweened, counted, follower]);
    follower.x(() => tweened.x());
    spawn(function* () { for (;;) { counted.x(counted.x() + 16); yield; } });
    yield* all(tweened.x(64, 0.4, linear), waitFor(0.3));
    yield* tweened.x(0, 0.13).wait(0.21).to(32, 0.17);`,
    `view.fill('#e02020'); yield* waitFor(0.5); view.fill('#2020e0'); yield* waitFor(0.5);`,
  ];
  const shaky = [
    `const box = ${box(0)}; view.add(box); yield* tween(1, () => box.x(box.x() + 1));`,
  ];
  const project = own(
    createProject(
      films({film: {scenes, imports: IMPORTS}, shaky: {scenes: shaky, imports: IMPORTS}}),
    ),
  );
  const renderer = own(await startRenderer());
  const draw = async (options: object) => {
    const [video] = await renderer.render(project, {project: 'film', ...options});
    return {...video!, pictures: framesOf(project.path(video!.path, '%06d.png'))};
  };
  const [sharp, blurred] = [await draw({}), await draw({motionBlur: 4})];
  expect(blurred).toMatchObject({frames: sharp.frames, segments: 2, reused: 1, findings: []});
  const rowOf = ({pictures}: typeof sharp, frame: number, y: number) =>
    [...pictures[frame]!.rgb.subarray((45 + y) * 480, (46 + y) * 480)].filter(
      (_, at) => at % 3 === 0,
    );

  // At 32 pixels a frame, four moments in half a frame are 4 pixels apart.
  const smear = [64, 128, 191, 255, 191, 128, 64].flatMap(level => Array(4).fill(level));
  for (const y of [-30, 30]) expect(rowOf(blurred, 2, y).slice(71, 101)).toEqual([0, ...smear, 0]);
  for (const frame of sharp.pictures.keys()) {
    expect(rowOf(blurred, frame, 0)).toEqual(rowOf(sharp, frame, 0));
    // Each frame begins with the moment that it has without the blur.
    const lit = rowOf(blurred, frame, -30);
    expect(rowOf(sharp, frame, -30).every((level, x) => lit[x]! >= Math.floor(level / 4))).toBe(
      true,
    );
  }
  expect((await draw({motionBlur: 4, range: [0.3, 0.9], fresh: true})).pngs).toEqual(
    blurred.pngs.slice(3, 10),
  );

  await expect(renderer.render(project, {project: 'shaky', motionBlur: 4})).rejects.toThrow(
    /The scene shaky1 looks different each time that one moment is drawn.*leave --motion-blur out/,
  );
});
