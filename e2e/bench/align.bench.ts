// How exact and how fast `align` is.
import {readFileSync} from 'node:fs';
import {test} from '@playwright/test';
import {wavOf} from '../../plugin/align/acoustic/wav.js';
import {openReferenceVoice} from '../../plugin/align/reference-voice.js';
import {findTake} from '../../plugin/align/take.js';
import type {TimedLine} from '../../plugin/align/timed-lines.js';
import {createContext} from '../../plugin/context.js';
import type {NarrationFile} from '../../plugin/narration/narration-file.js';
import {resolveOptions} from '../../plugin/options.js';
import {piper} from '../../plugin/speech/providers/piper/piper.js';
import {clipOf, errorsOf, joinClips, withMusic, type Clip} from '../../plugin/testing/takes.js';
import {startCli} from '../support/cli.js';
import {humanSpeech} from '../support/human-speech.js';
import {narratedFilm} from '../support/narrated.js';
import {CHECKOUT, createProject, type Project} from '../support/project.js';
import {linkRuntime} from '../support/model-runtime.js';
import {makeSound} from '../support/sound-files.js';
import {SENTENCES} from './align-script.js';
import {report, timed} from './measure.js';

let project: Project;
const spoken: Clip[] = [];

test.beforeAll(async () => {
  project = createProject(narratedFilm([[1]], '/voice.mp3', {}));
  linkRuntime(project);
  process.env.BACKLOT_MODELS = process.env.BACKLOT_TEST_MODELS;
  const voice = piper(createContext(project.root, resolveOptions(), console.warn));
  for (const text of SENTENCES)
    spoken.push(
      clipOf(
        text,
        await voice.record({text, locale: 'en', voice: 'en_US-ljspeech-medium', speed: 1}),
      ),
    );
});
test.afterAll(() => project.remove());

function reportErrors(what: string, errors: ReturnType<typeof errorsOf>, goal: number): void {
  const {missed, edges, worstEdge, medianWord} = errors;
  const over = edges.filter(edge => edge > goal + 1e-6).length;
  report(`${what}, worst edge of a line`, worstEdge, ' s', `${goal} s`, {
    edges: edges.length,
    over,
    missed,
    medianWord,
  });
}

/** Its seconds, and the most memory that it held together with its browser, in MB. */
async function run(
  line: string,
): Promise<{seconds: number; megabytes: number; lines: TimedLine[]}> {
  const {child, outcome} = startCli(project, line);
  const memoryOf = (pid: string): number => {
    try {
      const own = /^Pss: +(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))![1];
      const children =
        readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
      return children.map(memoryOf).reduce((sum, size) => sum + size, Number(own) / 1024);
    } catch {
      return 0;
    }
  };
  let megabytes = 0;
  const watch = setInterval(() => (megabytes = Math.max(megabytes, memoryOf(`${child.pid}`))), 500);
  const seconds = (await timed(() => outcome)) / 1000;
  clearInterval(watch);
  const {code, stderr} = await outcome;
  if (code) throw new Error(stderr);
  const file = JSON.parse(
    readFileSync(project.path('src/project.narration.json'), 'utf8'),
  ) as NarrationFile;
  return {seconds, megabytes, lines: file.recordings[0]!.lines as TimedLine[]};
}

test('accuracy', async () => {
  const options = {locale: 'en', read: await openReferenceVoice(CHECKOUT, 'en')};
  for (const [name, speaker] of Object.entries({...humanSpeech(), piper: spoken})) {
    const {sound, clips} = joinClips(speaker);
    for (const music of [false, true]) {
      const recording = {...(music ? withMusic(sound) : sound), name};
      const {lines} = await findTake(
        recording,
        clips.map(({text}) => text),
        options,
      );
      reportErrors(music ? `${name} with music` : name, errorsOf(lines, clips), music ? 0.3 : 0.15);
    }
  }
});

test('an hour', async () => {
  test.setTimeout(900_000);
  const order: Clip[] = [];
  for (let [seconds, seed] = [0, 1]; seconds < 3600;) {
    seed = (seed * 48_271) % (2 ** 31 - 1);
    const clip = spoken[seed % spoken.length]!;
    order.push(clip);
    seconds += clip.sound.samples.length / clip.sound.rate + 0.25;
  }
  const {sound, clips} = joinClips(order);
  project.write({'raw.wav': wavOf(sound), 'script.txt': clips.map(({text}) => text).join('\n\n')});
  makeSound(
    project,
    'voice.mp3',
    `amovie=${project.path('raw.wav')},aresample=44100`,
    '-compression_level 9',
  );
  const {seconds, megabytes, lines} = await run('align script.txt');
  report(
    'align, an hour of MP3',
    sound.samples.length / sound.rate / seconds,
    '× real time',
    '10×, 1 GB',
    {seconds, megabytes, lines: lines.length, of: clips.length},
  );
  reportErrors('the hour', errorsOf(lines, clips), 0.15);
  reportErrors('its last 100 lines', errorsOf(lines.slice(-100), clips.slice(-100)), 0.15);
});
