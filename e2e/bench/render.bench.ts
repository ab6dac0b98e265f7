import {execFileSync, spawn, spawnSync} from 'node:child_process';
import {once} from 'node:events';
import {statSync} from 'node:fs';
import {join} from 'node:path';
import {path as ffmpeg} from '@ffmpeg-installer/ffmpeg';
import {run} from '../support/commands.js';
import {test} from '../support/fixtures.js';
import {launchOptions} from '../support/launch.js';
import {CHECKOUT, createProject} from '../support/project.js';
import {race, report, timed} from './measure.js';
import {renderProject} from './render-project.js';

const CLI = join(CHECKOUT, 'dist/plugin/cli/main.js');

test('render speed and quality', async ({own}) => {
  const project = own(createProject(renderProject));
  const node = (...args: string[]) =>
    run(project, process.execPath, args, {HOME: project.path('node_modules')});
  const peer = (exporter: string) => node('peer.mjs', exporter, JSON.stringify(launchOptions));
  // Vite bundles the dependencies on each side's first start, and may reload the page for that.
  await peer('none').catch(() => undefined);
  await node(CLI, 'render', '--format', 'png');

  const times = await race(
    Number(process.env.ROUNDS ?? 1),
    {
      'ours ms': () => timed(() => node(CLI, 'render')),
      'ffmpeg exporter ms': () => timed(() => peer('@motion-canvas/ffmpeg')),
      'drawing alone ms': () => timed(() => peer('none')),
    },
    0,
  );
  report(
    '20 s of 1080p30 against the FFmpeg exporter',
    times['ffmpeg exporter ms'] / times['ours ms'],
    '× faster',
    '≥ 3',
    times,
  );
  report(
    'Against drawing alone',
    times['ours ms'] / times['drawing alone ms'],
    '× the time',
    '< 2',
  );

  await node(CLI, 'render', '--quality', 'low', '--out', 'output/low');
  for (const file of ['project.en.mp4', 'low/project.en.mp4', 'peer.mp4']) {
    const inputs = ['-i', `output/${file}`, '-framerate', '30', '-i', 'output/project.en/%06d.png'];
    // Both through RGB by their own tags, so that a wrong tag costs too.
    const graph = '[0]format=rgb24,format=yuv420p[a];[1]format=rgb24,format=yuv420p[b];[a][b]ssim';
    const {stderr} = spawnSync(ffmpeg, [...inputs, '-lavfi', graph, '-f', 'null', '-'], {
      cwd: project.root,
      encoding: 'utf8',
    });
    const MB = statSync(project.path('output', file)).size / 2 ** 20;
    report(
      `SSIM of ${file} against the PNG frames`,
      Number(/All:([\d.]+)/.exec(stderr)![1]),
      '',
      '≥ 0.98',
      {MB},
    );
  }
});

test('render memory', async ({own}) => {
  test.skip(process.platform !== 'linux', 'Reads the process table.');
  const project = own(createProject(renderProject));
  const {root} = project;
  // Text that changes on every frame makes the scene itself grow, which is not what is measured.
  project.edit('src/scene.tsx', /text=\{.*\}/, 'text="Fixed text"');

  function residentMegabytes(ancestor: number): number {
    const rows = execFileSync('ps', ['-eo', 'pid=,ppid=,rss='], {encoding: 'utf8'})
      .trim()
      .split('\n')
      .map(row => row.trim().split(/\s+/).map(Number));
    const sum = (parent: number): number =>
      rows.reduce(
        (total, [pid, ppid, rss]) =>
          total + (pid === parent ? rss! : ppid === parent ? sum(pid!) : 0),
        0,
      );
    return sum(ancestor) / 1024;
  }

  async function peak(seconds: number): Promise<number> {
    const child = spawn(process.execPath, [CLI, 'render'], {
      cwd: root,
      stdio: 'ignore',
      env: {...process.env, VITE_SECONDS: `${seconds}`},
    });
    let most = 0;
    const sampler = setInterval(() => (most = Math.max(most, residentMegabytes(child.pid!))), 250);
    const [code] = await once(child, 'exit');
    clearInterval(sampler);
    if (code) throw new Error(`The render exited with ${code}.`);
    return most;
  }
  await peak(1);
  const peaks = {'10 s MB': await peak(10), '100 s MB': await peak(100)};
  report(
    'Peak memory of a video ten times longer',
    peaks['100 s MB'] / peaks['10 s MB'],
    '×',
    'about 1',
    peaks,
  );
});
