import {createServer} from 'node:http';
import {listen} from '../../playground/demo-host/listen.js';
import {KEY, openaiService, SECONDS_PER_CHARACTER} from '../../plugin/testing/speech-services.js';
import type {Finding} from '../../runtime/findings.js';
import {cli, films, render} from '../support/cli.js';
import {expect, test} from '../support/fixtures.js';
import {createProject} from '../support/project.js';
import {makeSound, sine, wave} from '../support/sound-files.js';

const t = (key: string): string => `'<< ${key} | translate >>'`;
/** A line that takes so many seconds to say. */
const lasting = (seconds: number, word: string): string =>
  word.padEnd(Math.round(seconds / SECONDS_PER_CHARACTER), 'o');
const summaryOf = (findings: Finding[]): string[] =>
  findings.map(
    ({project, locale, scene, code, key}) => `${project}.${locale} ${scene} ${code} ${key}`,
  );

test('speech, tracks and time events are judged against the default locale', async ({own}) => {
  const server = own(await listen(createServer(openaiService().listener), 0));
  const host = `127.0.0.1:${server.port}`;
  const env = {OPENAI_API_KEY: KEY};
  const imports = `import {say} from 'motion-backlot/scene'; import {all, waitUntil} from '@motion-canvas/core';`;
  const talk = [
    `yield say(${t('first')}); yield* waitFor(1.5); yield* say(${t('second')});`,
    // Two voices at once, in every language.
    `yield* all(say(${t('first')}), say(${t('second')}));`,
    `yield* all(say(${t('brief')}), waitFor(3));`,
    // As silent, but something moves.
    `const box = <Rect size={20} fill="red" /> as Rect; view.add(box);
    yield* all(say(${t('brief')}), box.fill('blue', 3, value => value));`,
    `yield* waitFor(1); yield* waitUntil('always'); yield* waitUntil('next');`,
    `yield* say(${t('first')}); yield* waitUntil('spoken');`,
    `yield say(${t('last')}); yield* waitFor(1.5);`,
  ];
  const events = (times: Record<string, number>): string =>
    JSON.stringify({
      version: 0,
      timeEvents: Object.entries(times).map(([name, targetTime]) => ({name, targetTime})),
    });
  const dictionary = (dub: string, seconds: Record<string, number>): string =>
    JSON.stringify({
      dub,
      ...Object.fromEntries(Object.entries(seconds).map(([key, s]) => [key, lasting(s, key)])),
    });
  const still = ['yield* waitFor(2);'];
  const project = own(
    createProject({
      ...films(
        {
          talk: {imports, scenes: talk},
          dubbed: {scenes: still, settings: `audio: ${t('dub')}`},
          music: {scenes: still, settings: `audio: '/long.wav'`},
        },
        {
          speech: {provider: 'openai', model: 'tts-1', baseUrl: `http://${host}/v1`},
          proxy: {allow: [host]},
        },
      ),
      'src/scenes/talk5.meta': events({always: 0.5, next: 0.6}),
      'src/scenes/talk6.meta': events({spoken: 1.5}),
      'locales/en.json': dictionary('/short.wav', {first: 1, second: 1, brief: 2.8, last: 1}),
      'locales/de.json': dictionary('/long.wav', {first: 2.5, second: 1, brief: 0.5, last: 2.5}),
    }),
  );
  // It too outlasts the picture, but only with silence.
  makeSound(project, 'short.wav', wave(`lt(t,1.8)*${sine(500)}`, 5));
  makeSound(project, 'long.wav', wave(sine(500), 5));
  await cli(project, 'sync', {env});

  const review = async (flags: string, code = 1): Promise<Finding[]> =>
    JSON.parse((await cli(project, `review --json ${flags}`, {code, env})).stdout).findings;
  const findings = await review('');
  expect(summaryOf(findings)).toEqual([
    'dubbed.de dubbed1 SPEECH_CUT null',
    'talk.de talk7 SPEECH_CUT last',
    'talk.de talk1 SPEECH_OVERLAP first',
    'talk.de talk3 DEAD_AIR null',
    'talk.de talk6 EVENT_OVERRUN null',
    'talk.en talk5 EVENT_OVERRUN null',
  ]);
  expect(findings[0]!.message).toContain('has 5.0 s of sound, and the picture ends after 2.0 s');

  await test.step('--scene and --range look at a part', async () => {
    const part = async (flags: string) => summaryOf(await review(`--project talk ${flags}`));
    expect(await part('--scene talk3')).toEqual(['talk.de talk3 DEAD_AIR null']);
    // The seconds are those of English, in which the third scene starts 1.5 s sooner.
    expect(await part('--range 3.6-6.4')).toEqual(['talk.de talk3 DEAD_AIR null']);
    const {stderr} = await cli(project, 'review --project talk --scene nowhere', {code: 1, env});
    expect(stderr).toContain('This project has no scene "nowhere". Choose one of: talk1,');
  });

  await test.step('a render finds a line that is cut, but no music', async () => {
    const cutsOf = async (flags: string) =>
      (await render(project, flags, 0, env))
        .flatMap(({findings}) => findings)
        .filter(({code}) => code === 'SPEECH_CUT')
        .map(({project, locale, scene}) => `${project}.${locale} ${scene}`);
    expect(await cutsOf('--project talk,music --locale all')).toEqual(['talk.de talk7']);
    expect(await cutsOf('--project talk --locale de --range 0-1')).toEqual([]);
  });
});

test('review and render agree on a half-translated locale', async ({own}) => {
  const scenes = [
    `view.add(<Txt text={${t('shown')}} fontSize={12} />); console.debug(${t('unseen')}); yield* waitFor(1);`,
  ];
  const project = own(
    createProject({
      ...films({film: {scenes}}),
      'locales/en.yaml': 'shown: Hello\nunseen: Psst',
      'locales/de.yaml': 'shown: Hallo',
    }),
  );
  const wayOut = /set translate\.strictDictionary to false/;
  expect((await cli(project, 'render --locale de', {code: 1})).stderr).toMatch(wayOut);
  const {stdout, stderr} = await cli(project, 'review --accept all', {code: 1});
  expect(stdout).toMatch(
    /UNTRANSLATED: "Psst" \(unseen\) has no translation, so "render" will fail/,
  );
  expect(stdout).toMatch(wayOut);
  expect(stderr).toMatch(/^Reviewing film 0\/1 scenes measured/);

  project.write(films({film: {scenes}}, {translate: {strictDictionary: false}}));
  await cli(project, 'render --locale de');
  expect((await cli(project, 'review --accept unseen')).stdout).toContain('0 findings, 1 accepted');
});
