// Each contender renders a video in a process of its own, as a user would start it.
import {rmSync} from 'node:fs';
import {join} from 'node:path';
import type {JobReport} from '../../support/cli.js';
import {run} from '../../support/commands.js';
import type {Own} from '../../support/fixtures.js';
import {launchOptions} from '../../support/launch.js';
import {CHECKOUT, createProject, type Project} from '../../support/project.js';
import {freePort} from '../../support/vite.js';
import {timed} from '../measure.js';
import {checkVideo} from './ffmpeg.js';
import {installRelease, installRevideo} from './peers.js';
import {backlotProject, exporterProject, revideoProject} from './projects.js';
import {SIZE, type Video, type WrittenVideo} from './videos.js';

/** Times are in milliseconds. Vite has already bundled the dependencies, as after any first start. */
export interface Contender {
  /** Where the video goes. */
  file: string;
  /** Draws every frame, whatever earlier runs have left. */
  render(): Promise<number>;
}

export interface Backlot extends Contender {
  project: Project;
  /** Free to reuse what earlier runs have left. */
  renderAgain(): Promise<number>;
  /** As `renderAgain`. */
  renderLocale(locale: string): Promise<{time: number; segments: number; drawn: number}>;
  /** The frame at so many seconds, with nothing kept from earlier runs. */
  renderOneFrame(at?: number): Promise<number>;
  /** The same project with `--encoder ffmpeg`. */
  withFfmpeg: Contender;
  /** Gives the frames' path as a pattern for FFmpeg. */
  renderPngs(): Promise<string>;
}

const ONE_FRAME = {range: [0, 0]};

export function ours(own: Own, video: Video | WrittenVideo): Promise<Backlot> {
  return backlot(own, video, CHECKOUT);
}

export async function release(own: Own, video: Video | WrittenVideo): Promise<Backlot> {
  return backlot(own, video, await installRelease());
}

export async function exporter(own: Own, video: Video): Promise<Contender> {
  const project = own(createProject(exporterProject(video)));
  const render = (settings = {}) =>
    node(project, 'render.mjs', JSON.stringify({launch: launchOptions, settings}));
  // Vite may reload the page once it has bundled the dependencies, which ends that render.
  await render(ONE_FRAME).catch(() => render(ONE_FRAME));
  const file = project.path('output/exporter.mp4');
  return {file, render: () => timedVideo(file, video, render)};
}

export async function revideo(own: Own, video: Video): Promise<Contender> {
  const project = own(createProject(revideoProject(video), await installRevideo()));
  // Playwright, which starts the others' browser, also turns the sandbox off.
  const launch = {...launchOptions, args: [...launchOptions.args!, '--no-sandbox']};
  const ffmpeg = {ffmpegPath: 'ffmpeg', ffprobePath: 'ffprobe'};
  const render = async (settings = {}) =>
    node(project, 'render.mjs', JSON.stringify({launch, ffmpeg, port: await freePort(), settings}));
  await render({range: [0, 0.1]});
  const file = project.path('output/video.mp4');
  return {file, render: () => timedVideo(file, video, render)};
}

/** Inside a checkout, `motion-backlot` resolves to that checkout. */
async function backlot(own: Own, video: Video | WrittenVideo, checkout: string): Promise<Backlot> {
  const project = own(createProject(backlotProject(video), join(checkout, 'e2e/.tmp')));
  const file = project.path('output/project.en.mp4');
  const render = (...flags: string[]) =>
    node(project, join(checkout, 'dist/plugin/cli/main.js'), 'render', ...flags);
  const forgetSegments = () =>
    rmSync(project.path('node_modules/.cache/motion-backlot'), {recursive: true, force: true});
  const contender: Backlot = {
    project,
    file,
    render() {
      forgetSegments();
      return contender.renderAgain();
    },
    renderAgain: () => timedVideo(file, video, render),
    async renderLocale(locale) {
      let json = '';
      const time = await timedVideo(
        project.path(`output/project.${locale}.mp4`),
        video,
        async () => {
          json = await render('--locale', locale, '--json');
        },
      );
      const {segments, reused} = (JSON.parse(json) as JobReport[])[0]!;
      return {time, segments, drawn: segments - reused};
    },
    renderOneFrame(at = 0) {
      forgetSegments();
      return timed(() => render('--range', `${at}-${at}`, '--out', 'frame'));
    },
    withFfmpeg: {
      file: project.path('x264/project.en.mp4'),
      render() {
        forgetSegments();
        return timedVideo(contender.withFfmpeg.file, video, () =>
          render('--encoder', 'ffmpeg', '--out', 'x264'),
        );
      },
    },
    async renderPngs() {
      await render('--format', 'png');
      return project.path('output/project.en/%06d.png');
    },
  };
  await contender.renderOneFrame();
  return contender;
}

async function timedVideo(
  file: string,
  video: {seconds: number},
  render: () => unknown,
): Promise<number> {
  rmSync(file, {force: true});
  const time = await timed(render);
  checkVideo(file, video.seconds, SIZE);
  return time;
}

function node(project: Project, ...args: string[]): Promise<string> {
  // Both libraries keep settings in the home folder.
  return run(project, process.execPath, args, {HOME: project.path('node_modules')});
}
