// Real voices, which come from a stand-in for Hugging Face, and a real Whisper that listens to them.
import {existsSync, readFileSync, symlinkSync} from 'node:fs';
import {createServer} from 'node:http';
import {join} from 'node:path';
import {listen} from '../../playground/demo-host/listen.js';
import type {TakeReport} from '../../plugin/align/report.js';
import {modelHub} from '../../plugin/testing/model-hub.js';
import {cli, filesIn, films, render} from '../support/cli.js';
import {samplesOf, SAMPLE_RATE} from '../support/decode.js';
import {expect, test} from '../support/fixtures.js';
import {linkRuntime} from '../support/model-runtime.js';
import {eventTimesIn, FPS} from '../support/narrated.js';
import {createProject} from '../support/project.js';

const LINES = [
  'The little boat sailed across the water. Then it came home.',
  'Every good idea needs time to grow.',
];

test("Piper's voices are fetched once, tell their word times, and can be understood", async ({
  own,
}) => {
  const stored = process.env.BACKLOT_TEST_MODELS!;
  const hub = modelHub(name =>
    existsSync(join(stored, name)) ? readFileSync(join(stored, name)) : undefined,
  );
  const host = `127.0.0.1:${own(await listen(createServer(hub.listener), 0)).port}`;
  const scenes = [
    `yield say('${LINES[0]}');
    yield* waitUntilSaid('then');
    view.fill('rgb(25, 0, 0)');
    yield* waitFor(2);
    yield* say('${LINES[1]}', {voice: 'en_US-john-medium'});`,
  ];
  const imports = `import {say, waitUntilSaid} from 'motion-backlot/scene';`;
  const project = own(
    createProject(
      films(
        {film: {scenes, imports, fps: FPS}},
        {speech: {provider: 'piper'}, proxy: {allow: [host]}},
      ),
    ),
  );
  linkRuntime(project);
  const models = own(createProject());
  const env = {HF_ENDPOINT: `http://${host}`, BACKLOT_MODELS: models.root};

  const [offline] = await render(project, '--offline', 1, env);
  expect(offline!.error!.message).toMatch(
    /en_US-ljspeech-medium\.onnx\.json is not on this machine/,
  );
  const {stderr} = await cli(project, 'render --strict', {env});
  expect(stderr).toContain('en_US-john-medium.onnx: 100%');
  expect(hub.downloads).toHaveLength(4);
  const cached = Object.keys(filesIn(project.path('motion-canvas-cache'), /\.json$|^\./));
  expect(cached).toEqual([expect.stringMatching(/\.wav$/), expect.stringMatching(/\.wav$/)]);

  const file = project.path('output/film.en.mp4');
  const [then] = eventTimesIn(file) as [number];
  const samples = samplesOf(file);
  const peakIn = (from: number, to: number) =>
    Math.max(...samples.subarray(from * SAMPLE_RATE, to * SAMPLE_RATE).map(Math.abs));
  expect(peakIn(then - 0.2, then - 0.1), 'the pause between the sentences').toBeLessThan(0.03);
  expect(peakIn(then, then + 0.25), 'the word after it').toBeGreaterThan(0.1);

  symlinkSync(join(stored, 'Xenova'), models.path('Xenova'));
  const {stdout} = await cli(
    project,
    `transcribe --audio ${file} --model Xenova/whisper-tiny --offline --json`,
    {env},
  );
  const wordsOf = (text: string) => text.toLowerCase().match(/[a-z]+/g)!;
  const heard = wordsOf((JSON.parse(stdout) as TakeReport).lines.map(({text}) => text).join(' '));
  // The voices differ on every run, and this is the smallest Whisper.
  for (const words of LINES.map(wordsOf))
    expect(
      words.filter(word => heard.includes(word)).length / words.length,
      heard.join(' '),
    ).toBeGreaterThan(0.7);
});
