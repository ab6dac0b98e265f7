// ROUNDS=3 takes medians. LENGTH=0.1 shortens every video, to try a benchmark out.
import {statSync} from 'node:fs';
import {test, type Own} from '../support/fixtures.js';
import {createProject} from '../support/project.js';
import {race, report} from './measure.js';
import {exporter, ours, revideo, type Contender} from './render/contenders.js';
import {ssim} from './render/ffmpeg.js';
import {longVideo} from './render/long/long-video.js';
import {peakMemory} from './render/memory.js';
import {backlotProject} from './render/projects.js';
import * as videos from './render/videos.js';

const ROUNDS = Number(process.env.ROUNDS ?? 1);
const LENGTH = Number(process.env.LENGTH ?? 1);

const VIDEOS = {
  'full-screen clip': videos.fullScreenClip(5 * LENGTH),
  'moving line': videos.movingLine(20 * LENGTH),
  'busy scene': videos.busy(20 * LENGTH),
  'mostly still': videos.mostlyStill(20 * LENGTH),
  'eight scenes': videos.eightScenes(40 * LENGTH),
  'changing text': videos.changingText(10 * LENGTH),
};

/** How many times as fast as Revideo each should be. */
const GOALS = {'moving line': 2, 'busy scene': 1.7, 'mostly still': 4};

test.describe.configure({timeout: 900_000 * (ROUNDS + 1)});

/** With no warm-up round, since each contender has had its own. */
function inTurns<Name extends string>(
  contenders: Record<Name, (round: number) => Promise<number>>,
): Promise<Record<Name, number>> {
  return race(ROUNDS, contenders, 0);
}

function megabytesOf({file}: Contender): number {
  return statSync(file).size / 2 ** 20;
}

async function compareMemory(
  own: Own,
  what: string,
  short: videos.Video,
  videoOf: (seconds: number) => videos.Video,
): Promise<void> {
  test.skip(process.platform === 'win32', 'Reads the process table with ps.');
  const once = await ours(own, short);
  const tenTimes = await ours(own, videoOf(short.seconds * 10));
  const peaks = await inTurns({
    'short MB': () => peakMemory(once.render),
    'long MB': () => peakMemory(tenTimes.render),
  });
  const ratio = peaks['long MB'] / peaks['short MB'];
  report(`Peak memory with ${what}, ten times longer`, ratio, '×', 'about 1', peaks);
}

test('clip speed', async ({own}) => {
  const video = VIDEOS['full-screen clip'];
  const times = await inTurns({
    'ours ms': (await ours(own, video)).render,
    'Revideo ms': (await revideo(own, video)).render,
  });
  const ratio = times['Revideo ms'] / times['ours ms'];
  report('A full-screen clip against Revideo', ratio, '× as fast', '≥ 2', times);
});

test('clip memory', ({own}) =>
  compareMemory(own, 'a clip', VIDEOS['full-screen clip'], videos.fullScreenClip));

for (const name of Object.keys(GOALS) as (keyof typeof GOALS)[]) {
  test(name, async ({own}) => {
    const video = VIDEOS[name];
    const us = await ours(own, video);
    const peers = {Revideo: await revideo(own, video), exporter: await exporter(own, video)};
    const times = await inTurns({
      'ours ms': us.render,
      '--encoder ffmpeg ms': us.withFfmpeg.render,
      'Revideo ms': peers.Revideo.render,
      'exporter ms': peers.exporter.render,
    });
    const speedUp = (peer: keyof typeof peers) => times[`${peer} ms`] / times['ours ms'];
    report(`${name}: against Revideo`, speedUp('Revideo'), '× as fast', `≥ ${GOALS[name]}`, times);
    report(`${name}: against the FFmpeg exporter`, speedUp('exporter'), '× as fast', '≥ 3');

    const slowdown = times['--encoder ffmpeg ms'] / times['ours ms'];
    report(`${name}: --encoder ffmpeg against the default`, slowdown, '× the time', '≤ 1.3');

    // Both are x264, at different settings.
    const x264 = {'--encoder ffmpeg': us.withFfmpeg, 'the exporter': peers.exporter};
    for (const [maker, other] of Object.entries(x264)) {
      const size = megabytesOf(us) / megabytesOf(other);
      report(`${name}: file against x264's from ${maker}`, size, '× the size', '≤ 2.5', {
        'ours MB': megabytesOf(us),
        'x264 MB': megabytesOf(other),
        'Revideo MB': megabytesOf(peers.Revideo),
      });
    }

    const frames = await us.renderPngs();
    const ssimOf = ({file}: Contender) => ssim(file, frames, videos.FPS);
    report(`${name}: SSIM against our PNG frames`, ssimOf(us), '', '≥ 0.99', {
      '--encoder ffmpeg': ssimOf(us.withFfmpeg),
      Revideo: ssimOf(peers.Revideo),
      exporter: ssimOf(peers.exporter),
    });
  });
}

test('eight scenes', async ({own}) => {
  const us = await ours(own, VIDEOS['eight scenes']);
  const times = await inTurns({
    'first ms': us.render,
    'edited ms': round => {
      us.project.edit('src/scene4.tsx', /'Scene 4[^']*'/, `'Scene 4, take ${round + 2}'`);
      return us.renderAgain();
    },
  });
  const edited = times['edited ms'] / times['first ms'];
  report('Again after one scene is edited', edited, "× the first render's time", '≤ 0.33', times);
});

test('text memory', ({own}) =>
  compareMemory(own, 'changing text', VIDEOS['changing text'], videos.changingText));

test('write the projects', () => {
  test.skip(!process.env.WRITE, 'WRITE=1 leaves a folder of projects to profile.');
  const folder = createProject();
  for (const [name, video] of Object.entries({...VIDEOS, 'long video': longVideo(LENGTH)})) {
    for (const [path, content] of Object.entries(backlotProject(video)))
      folder.write({[`${name.replaceAll(' ', '-')}/${path}`]: content});
  }
  console.log(`The projects are in ${folder.root}.`);
});
