// A real Whisper model on a person's voice.
import {readFileSync} from 'node:fs';
import {wavOf} from '../../plugin/align/acoustic/wav.js';
import type {TakeReport} from '../../plugin/align/report.js';
import {joinClips} from '../../plugin/testing/takes.js';
import {cli} from '../support/cli.js';
import {expect, test} from '../support/fixtures.js';
import {humanSpeech} from '../support/human-speech.js';
import {linkRuntime} from '../support/model-runtime.js';
import {narratedFilm} from '../support/narrated.js';
import {createProject} from '../support/project.js';

test('transcribe writes the lines of a recording, with exact times', async ({own}) => {
  const {novel} = humanSpeech();
  const {sound, clips} = joinClips([novel[1]!, novel[2]!, novel[4]!]);
  const project = own(
    createProject({...narratedFilm([[1]], '/voice.wav', {}), 'public/voice.wav': wavOf(sound)}),
  );
  linkRuntime(project);
  const env = {BACKLOT_MODELS: process.env.BACKLOT_TEST_MODELS};
  const {stdout} = await cli(project, 'transcribe --model Xenova/whisper-tiny --offline --json', {
    env,
  });
  const {lines} = JSON.parse(stdout) as TakeReport;
  const text = lines.map(line => line.text).join(' ');
  expect(text).toMatch(
    /^He was not.*young man.*rather selfish.*might even have been made.*himself/i,
  );
  expect(Math.abs(lines[0]!.start - clips[0]!.starts[0]!)).toBeLessThanOrEqual(0.15);
  expect(Math.abs(lines.at(-1)!.end - clips[2]!.end)).toBeLessThanOrEqual(0.15);
  expect(readFileSync(project.path('locales/en.yaml'), 'utf8')).toContain(lines[0]!.text);
  await cli(project, 'check');
});
