// What comes out of a render that is cut into segments, by every encoder and format.
import {execFileSync} from 'node:child_process';
import {readdirSync, readFileSync, statSync} from 'node:fs';
import {filesIn, films, render, startCli} from '../support/cli.js';
import {counterIn} from '../support/counter-clip.js';
import {expectPixel, framesOf, packetsOf, streamsOf, type Frame} from '../support/decode.js';
import {expect, test as base} from '../support/fixtures.js';
import {createProject, type Project} from '../support/project.js';

const imports = `import {fadeTransition, usePlayback} from '@motion-canvas/core';`;
// Shows the number of the video's frame, as `counterIn` reads it.
const COUNTER = `const frame = () => Math.round(view.globalTime() * 10);
  view.add(<Rect y={-37} size={[160, 16]} fill="black" />);
  for (let bit = 0; bit < 10; bit++)
    view.add(<Rect x={bit * 16 - 72} y={-37} size={16} fill={() => ((frame() >> bit) & 1 ? 'white' : 'black')} />);`;
const frames = (count: number) => `for (let n = 0; n < ${count}; n++) yield;`;
const SWATCHES = [
  '#ff0000',
  '#00ff00',
  '#0000ff',
  '#ffffff',
  '#000000',
  '#808080',
  '#e02020',
  '#20c040',
  '#3060f0',
  '#14162b',
  '#ff6b6b',
  '#f5deb3',
];
const swatchAt = (index: number): [number, number] => [
  (index % 4) * 80 - 120,
  (index >> 2) * 60 - 60,
];
const FRAMES = 120 + 25 + 1;

const test = base.extend<object, {project: Project}>({
  project: [
    async ({ownForWorker}, use) => {
      const files = films({
        joins: {
          imports,
          scenes: [
            `view.fill('#e02020'); ${COUNTER} ${frames(120)}`,
            `view.fill('#3060f0'); ${COUNTER} yield fadeTransition(1); ${frames(25)}`,
          ],
        },
        // It stands still, moves, and stands still again, twice.
        calm: {
          shared: {size: {x: 322, y: 182}, background: '#204080'},
          scenes: [
            `${SWATCHES.map((fill, index) => `view.add(<Rect size={[72, 52]} position={[${swatchAt(index)}]} fill="${fill}" />);`).join('\n')}
            const veil = <Rect size={[2, 180]} x={-160} fill="rgba(255, 255, 255, 0.5)" />;
            view.add(veil);
            for (const width of [60, 2]) { ${frames(20)} for (const step of [20, 40, width]) { veil.width(step); yield; } }
            ${frames(20)}`,
          ],
        },
        noise: {
          shared: {size: {x: 320, y: 180}},
          fps: 30,
          scenes: [
            `const random = useRandom();
            const dots = Array.from({length: 40}, () => <Rect size={9} />);
            view.add(dots);
            for (let n = 0; n < 40; n++) {
              for (const dot of dots) dot.position([random.nextInt(-160, 160), random.nextInt(-90, 90)]).fill('hsl(' + random.nextInt(0, 360) + ', 90%, 60%)');
              yield;
            }
            ${frames(5)}`,
          ],
        },
        glass: {
          shared: {background: '#20c040'},
          scenes: [
            `view.add([<Rect size={40} x={-50} fill="#e02020" />, <Rect size={40} fill="#3060f0" opacity={0.5} />]); ${frames(3)}`,
          ],
        },
      });
      await use(ownForWorker(createProject({...files, 'rows.csv': 'name\n../Ana\nBo\nbo\n'})));
    },
    {scope: 'worker'},
  ],
});

const countersIn = (all: Frame[]) => all.map(frame => counterIn(frame, -37));
const upTo = (count: number, first = 0) => Array.from({length: count}, (_, n) => first + n);

test('no frame is lost or doubled at a join, for any number of workers', async ({project}) => {
  const flags = '--project joins --format png --fresh';
  const [report] = await render(project, `${flags} --workers 1 --out one`);
  await render(project, `${flags} --workers 3 --out three`);

  // The first scene in three, then the transition, then the rest.
  expect(report).toMatchObject({frames: FRAMES, segments: 5, reused: 0});
  expect(filesIn(project.path('three'))).toEqual(filesIn(project.path('one')));
  const pictures = framesOf(project.path('one/joins.en/%06d.png'));
  expect(countersIn(pictures)).toEqual(upTo(FRAMES));
  const reds = pictures.slice(119, 133).map(({rgb}) => rgb.at(-3)!);
  expect(reds).toEqual(reds.toSorted((a, b) => b - a));
  expect(new Set(reds).size).toBeGreaterThan(8);
});

for (const flags of ['', '--format webm', '--format gif', '--encoder ffmpeg']) {
  test(`segments join into a steady video with "${flags}"`, async ({project}) => {
    const [report] = await render(project, `--project joins --workers 2 --out joined ${flags}`);
    const file = project.path(report!.path);

    expect(countersIn(framesOf(file))).toEqual(upTo(FRAMES));
    expect(packetsOf(file).map(({time}) => Math.round(time * 1000))).toEqual(
      upTo(FRAMES).map(n => n * 100),
    );
    expectPixel(framesOf(file).at(-1)!, [0, 20], '#3060f0', 3);
  });
}

test('MP4 is limited-range BT.709 with true colours, and a still frame costs a few bytes', async ({
  project,
  page,
}) => {
  await render(project, '--project calm --format png');
  await render(project, '--project calm');
  const file = project.path('output/calm.en.mp4');

  expect(streamsOf(file)).toMatchObject([
    {
      pix_fmt: 'yuv420p',
      color_range: 'tv',
      color_space: 'bt709',
      color_primaries: 'bt709',
      color_transfer: 'bt709',
    },
  ]);
  const [video, models] = [framesOf(file), framesOf(project.path('output/calm.en/%06d.png'))];
  expect(video).toHaveLength(models.length);
  for (const [index, {rgb, width, height}] of models.entries()) {
    // The swatches, and where the veil comes over a swatch.
    for (const [x, y] of [...SWATCHES.map((_, at) => swatchAt(at)), [-146, 0] as const]) {
      const at = (((height >> 1) + y) * width + (width >> 1) + x) * 3;
      expectPixel(
        video[index]!,
        [x, y],
        `#${rgb.subarray(at, at + 3).toString('hex')}`,
        x === -146 ? 8 : 3,
      );
    }
  }
  expect(packetsOf(file).filter(({size}) => size < 16).length).toBeGreaterThan(50);

  // A browser's decoder agrees that every frame is there.
  const decoded = await page.evaluate(
    async bytes => {
      const video = Object.assign(document.createElement('video'), {muted: true, playbackRate: 4});
      video.src = URL.createObjectURL(new Blob([new Uint8Array(bytes)]));
      video.playbackRate = 4;
      await new Promise((resolve, reject) =>
        Object.assign(video, {onended: resolve, onerror: reject}).play(),
      );
      return video.getVideoPlaybackQuality().totalVideoFrames;
    },
    [...readFileSync(file)],
  );
  expect(decoded).toBe(models.length);
});

test('a lower quality caps a busy video, and the stream stays sound', async ({project}) => {
  const sizes = [];
  for (const quality of ['low', 'best']) {
    await render(project, `--project noise --scale 2 --quality ${quality} --out ${quality}`);
    const file = project.path(quality, 'noise.en.mp4');
    expect(packetsOf(file)).toHaveLength(46);
    sizes.push(statSync(file).size);
  }
  expect(sizes[0]).toBeLessThan(sizes[1]! * 0.8);
});

test('--transparent keeps the alpha of a WebM', async ({project}) => {
  await render(project, '--project glass --format webm --transparent');
  const args = `-v error -c:v libvpx-vp9 -i output/glass.en.webm -vf scale=in_color_matrix=bt709 -pix_fmt rgba -f rawvideo -`;
  const rgba = execFileSync('ffmpeg', args.split(' '), {cwd: project.root});

  expect(rgba).toHaveLength(4 * 160 * 90 * 4);
  const last = rgba.subarray(3 * 160 * 90 * 4);
  const cases = {30: [224, 32, 32, 255], 80: [48, 96, 240, 128], 140: [0, 0, 0, 0]};
  for (const [x, expected] of Object.entries(cases)) {
    const at = (45 * 160 + Number(x)) * 4;
    const errors = expected.map((value, channel) => Math.abs(value - last[at + channel]!));
    expect(Math.max(...errors), `at ${x}: ${[...last.subarray(at, at + 4)]}`).toBeLessThanOrEqual(
      4,
    );
  }
});

test('--scene renders one scene with its transition, and --out takes a pattern', async ({
  project,
}) => {
  project.edit('src/joins.ts', /scenes: \[/, `variables: {name: ''}, $&`);
  const reports = await render(
    project,
    '--project joins --scene joins2 --data rows.csv --quality medium --out by/{locale}/{name}.mp4',
  );

  expect(Object.keys(filesIn(project.path('by')))).toHaveLength(3);
  expect(reports.map(({path}) => path.toLowerCase()).slice(1)).toEqual([
    'by/en/bo.2.mp4',
    'by/en/bo.3.mp4',
  ]);
  // No scene reads the name.
  expect(reports.map(({reused}) => reused)).toEqual([0, 2, 2]);
  const pictures = framesOf(project.path(reports[0]!.path));
  expect(countersIn(pictures)).toEqual(upTo(26, 120));
  expectPixel(pictures[0]!, [0, 20], '#e02020');
  const [unknown] = await render(project, '--project joins --scene outro', 1);
  expect(unknown!.error!.message).toMatch(/no scene "outro".*joins1, joins2/);
});

test('a render outlives a crash, and a killed render goes on from what it had finished', async ({
  own,
}) => {
  test.skip(process.platform === 'win32', 'Reads the process table with ps.');
  // Drawing the last frame waits for as long as the file "gate" is there, which a request tells.
  const gate = `{name: 'gate', configureServer({middlewares}) {
    middlewares.use('/@backlot/gate', (_, response) => {
      if (!fs.existsSync('gate')) return response.end();
      fs.writeFileSync('waiting', '');
    });
  }}`;
  const wait = `view.add(<Rect size={1} fill={() => {
    if (frame() !== 120) return 'black';
    const request = new XMLHttpRequest();
    request.open('GET', '/@backlot/gate', false);
    request.send();
    return 'black';
  }} />);`;
  const project = own(
    createProject({...films({film: {scenes: [`${COUNTER} ${wait} ${frames(120)}`]}}), gate: ''}),
  );
  project.edit('vite.config.ts', 'plugins: [', `plugins: [${gate},`);
  project.edit('vite.config.ts', /^/, `import fs from 'node:fs';`);
  const reachGate = async () => {
    await expect.poll(() => readdirSync(project.root), {timeout: 60_000}).toContain('waiting');
    execFileSync('rm', [project.path('waiting')]);
  };

  const killed = startCli(project, 'render --workers 1');
  await reachGate();
  killed.child.kill('SIGKILL');
  await killed.outcome;
  const scratchFolders = () =>
    readdirSync(project.path('node_modules/.cache/motion-backlot/v1')).filter(name =>
      name.startsWith('run-'),
    );
  expect(scratchFolders()).toHaveLength(1);

  const {child, outcome} = startCli(project, 'render --json --workers 1');
  own({remove: () => void child.kill()});
  await reachGate();
  execFileSync('rm', [project.path('gate')]);
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,pgid=,args='], {encoding: 'utf8'})
    .split('\n')
    .map(row => row.trim().split(/\s+/));
  const browser = rows.find(row => row[1] === String(child.pid) && row.includes('--headless'))![0];
  for (const [pid] of rows.filter(row => row[2] === browser && row.includes('--type=renderer')))
    process.kill(Number(pid), 'SIGKILL');

  const [report] = JSON.parse((await outcome).stdout);
  expect(report).toMatchObject({ok: true, segments: 3});
  // The encoder may still have been at the second when the third began.
  expect([1, 2]).toContain(report.reused);
  expect(countersIn(framesOf(project.path(report.path)))).toEqual(upTo(121));
  expect(readdirSync(project.path('output'))).toEqual(['film.en.mp4']);
  expect(scratchFolders()).toEqual([]);
});
