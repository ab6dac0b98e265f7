// The host is a stand-in. The slow tests run a real Whisper model.
import {createServer} from 'node:http';
import {buffer} from 'node:stream/consumers';
import {afterEach, expect, test, vi} from 'vitest';
import type {BacklotOptions} from '../option-types.js';
import {openEspeak} from '../speech/providers/espeak.js';
import {testContext} from '../testing/context.js';
import {listen} from '../testing/host.js';
import {clipOf, errorsOf, joinClips} from '../testing/takes.js';
import {tempFolder} from '../testing/temp-folder.js';
import {openaiRecognizer} from './openai.js';
import {cutAtPauses} from './pieces.js';
import {transcribe, type Recognizer} from './transcribe.js';
import {cuesOf} from './whisper-tokens.js';

afterEach(() => vi.unstubAllEnvs());

/** A tone, with a second of silence at each of `pauses`. */
function humming(seconds: number, pauses: number[] = [], rate = 1000) {
  const samples = Int16Array.from({length: seconds * rate}, (_, at) =>
    pauses.includes(Math.floor(at / rate)) ? 0 : 5000 * Math.sin(at),
  );
  return {rate, samples, name: 'a.wav'};
}

async function startService(answer: (count: number) => [status: number, body: unknown]) {
  const requests: {url?: string; key?: string; form: FormData}[] = [];
  const {port} = await listen(
    createServer(async (request, response) => {
      const {url, headers} = request;
      const body = new Response(Uint8Array.from(await buffer(request)), {
        headers: {'content-type': headers['content-type']!},
      });
      const [status, reply] = answer(
        requests.push({url, key: headers.authorization, form: await body.formData()}),
      );
      response.writeHead(status).end(JSON.stringify(reply));
    }),
  );
  const baseUrl = `http://127.0.0.1:${port}/v1`;
  const recognizer = (model?: string, options: BacklotOptions = {}) =>
    openaiRecognizer(testContext(options), {model, baseUrl, language: 'en'});
  return {requests, baseUrl, recognizer};
}

/** By default in a project without eSpeak. */
async function run(
  recording: ReturnType<typeof humming>,
  recognizer: Recognizer,
  root = tempFolder(),
) {
  const warnings: string[] = [];
  const job = {recognizer, root, locale: 'en', offset: 0, progressOf: () => () => {}};
  return {...(await transcribe(recording, {...job, warn: text => warnings.push(text)})), warnings};
}

test('a recording is cut in its pauses, and loses nothing', () => {
  const pieces = cutAtPauses(humming(70, [5, 22, 45]), 28);
  expect(pieces.map(({start}) => Math.floor(start))).toEqual([0, 22, 45]);
  expect(pieces.reduce((sum, {samples}) => sum + samples.length, 0)).toBe(70_000);
});

test('a long recording goes in pieces, and a sentence across two is one line', async () => {
  vi.stubEnv('BACKLOT_TRANSCRIBE_KEY', 'secret');
  const segments = [
    [
      {text: ' [Music]', start: 0, end: 9},
      {text: ' We go', start: 248, end: 250},
    ],
    [{text: ' on. ', start: 0.5, end: 1}],
  ];
  const service = await startService(count => [200, {text: '', segments: segments[count - 1]}]);
  const {lines, warnings} = await run(humming(400, [250]), service.recognizer('whisper-large-v3'));
  expect(lines).toMatchObject([{text: 'We go on.', start: 248, end: expect.closeTo(251.8, 0)}]);
  expect(warnings).toEqual([expect.stringContaining("only the model's own")]);
  expect(
    service.requests.map(({url, key, form}) => ({url, key, ...Object.fromEntries(form)})),
  ).toEqual(
    Array(2).fill({
      url: '/v1/audio/transcriptions',
      key: 'Bearer secret',
      model: 'whisper-large-v3',
      language: 'en',
      response_format: 'verbose_json',
      file: expect.objectContaining({name: 'recording.wav'}),
    }),
  );
});

test('a text with no times is timed by the aligner, which is checked for before anything is sent', async () => {
  const texts = ['Every video begins with a script.', 'Here the red circle moves to the left.'];
  const speak = await openEspeak(import.meta.dirname);
  const {sound, clips} = joinClips(
    texts.map(text => clipOf(text, speak({text, locale: 'en', voice: 'en+f2', speed: 0.9}))),
  );
  const service = await startService(() => [200, {text: texts.join(' ')}]);
  const recording = {...humming(0), ...sound} as ReturnType<typeof humming>;
  await expect(run(recording, service.recognizer('gpt-transcribe'))).rejects.toThrow(
    'needs eSpeak',
  );
  expect(service.requests).toEqual([]);

  const {lines} = await run(recording, service.recognizer('gpt-transcribe'), import.meta.dirname);
  expect(lines.map(({text}) => text)).toEqual(texts);
  expect(errorsOf(lines, clips).worstEdge).toBeLessThan(0.15);
  expect(Object.fromEntries(service.requests[0]!.form)).toMatchObject({
    'languages[]': 'en',
    response_format: 'json',
  });
});

test.each<[number, unknown, string]>([
  [
    404,
    {error: {code: 'model_not_found'}},
    'Set --model to one that it has, or choose another --base-url or --provider.',
  ],
  [401, {}, 'Check BACKLOT_TRANSCRIBE_KEY, and'],
  [200, '<html>', 'did not answer with a transcript'],
  [200, {text: ' '}, 'a.wav has no speech'],
])('HTTP %i with %j is explained', async (status, body, message) => {
  const service = await startService(() => [status, body]);
  await expect(run(humming(2), service.recognizer('whisper'))).rejects.toThrow(message);
});

test('nothing is sent offline, to a host that is not allowed, without a model, or for silence', async () => {
  const {recognizer, requests} = await startService(() => [200, {text: 'Hi.'}]);
  expect(() => recognizer('whisper', {cache: {offline: true}})).toThrow('Offline mode is on');
  expect(() => recognizer()).toThrow('with --model');
  await expect(run(humming(2), recognizer('whisper', {proxy: {allow: []}}))).rejects.toMatchObject({
    code: 'ERR_ADDRESS_REFUSED',
  });
  await expect(run(humming(1, [0]), recognizer('whisper'))).rejects.toThrow('a.wav is silent');
  expect(requests).toEqual([]);
});

test("the config's key goes only to the config's host", async () => {
  vi.stubEnv('OPENAI_API_KEY', '');
  const [own, other] = [
    await startService(() => [200, {text: 'Hi.'}]),
    await startService(() => [200, {text: 'Hi.'}]),
  ];
  const speech = {provider: 'openai', baseUrl: own.baseUrl, apiKey: 'mine'} as const;
  for (const service of [own, other])
    await run(humming(2), service.recognizer('whisper', {speech}));
  expect([own, other].map(({requests}) => requests[0]!.key)).toEqual(['Bearer mine', undefined]);
});

test("Whisper's tokens become text, also where a letter is split between two", () => {
  const spellings = new Map(['ĠGr', 'Ã', '¼', 'n'].map((spelling, token) => [token, spelling]));
  expect(
    cuesOf([10, 0, 1, 2, 3, 60, 60, 3], {end: 4, firstTime: 10, suppressed: [], spellings}, 2),
  ).toEqual([
    {text: 'Grün', start: 0, end: 1},
    {text: 'n', start: 1, end: 2},
  ]);
});
