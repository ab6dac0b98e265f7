import type {ServerResponse} from 'node:http';
import {readFileSync, writeFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {describe, expect, test} from 'vitest';
import {sha256Hex} from '../../runtime/cache/sha256.js';
import {readWords} from '../../runtime/speech/stored-words.js';
import type {Line} from '../../runtime/speech/types.js';
import type {SpeechOptions} from '../option-types.js';
import {resolveOptions} from '../options.js';
import {testContext} from '../testing/context.js';
import {listen, reply, startHost} from '../testing/host.js';
import {
  elevenlabsService,
  KEY,
  openaiService,
  openEndedWav,
  SECONDS_PER_CHARACTER,
  sendJson,
  tone,
  VOICE_ID,
} from '../testing/speech-services.js';
import {Narrator} from './narrator.js';
import {pageSettingsOf, serviceOf} from './options.js';
import {openai} from './providers/openai.js';
import {checkService} from './providers/service-request.js';
import {stageAudio} from './recording.js';
import {readSamples, voicedRange} from './samples.js';

function narrate(speech: SpeechOptions, usual: Partial<Line> = {}, {installedAt = ''} = {}) {
  const context = testContext({speech});
  const narrator = new Narrator({...context, root: installedAt || context.root});
  async function say(text: string, more: Partial<Line> = {}) {
    const entry = await narrator.obtain({text, locale: 'en', speed: 1, ...usual, ...more});
    const path = context.store.pathOf(entry);
    return {...entry, ...entry.media, path, words: readWords(entry.metadata)!};
  }
  return {...context, say};
}

async function withService(provider: 'openai' | 'elevenlabs', options: SpeechOptions = {}) {
  const isOpenai = provider === 'openai';
  const service = isOpenai ? openaiService() : elevenlabsService();
  const {port, stop} = await listen(createServer(service.listener));
  const baseUrl = `http://127.0.0.1:${port}${isOpenai ? '/v1' : '/'}`;
  const voice = isOpenai ? 'alloy' : VOICE_ID;
  return {service, stop, ...narrate({provider, baseUrl, apiKey: KEY, ...options}, {voice})};
}

describe('openai', () => {
  test('a line is paid for once, in any locale, and its key is in no file', async () => {
    const {say, service, files, path} = await withService('openai', {
      settings: {instructions: 'Calm'},
    });
    const [line] = await Promise.all([
      say('Hello, world?'),
      say('Hello, world?', {locale: 'en-GB'}),
    ]);
    expect(line).toMatchObject({
      mimeType: 'audio/wav',
      duration: 0.65,
      source: 'speech:"Hello, world?"',
    });
    expect(line.words).toMatchObject([
      {text: 'Hello', index: 0, start: 0, estimated: true},
      {text: 'world', index: 7, end: expect.closeTo(0.65, 2), estimated: true},
    ]);
    expect(readFileSync(line.path).readUInt32LE(40)).toBe(line.size - 44);
    expect(service.requests).toEqual([
      {
        model: 'tts-1',
        voice: 'alloy',
        input: 'Hello, world?',
        response_format: 'wav',
        instructions: 'Calm',
      },
    ]);
    await say('Hello, world?', {voice: 'nova'});
    expect(await say('Hello, world?', {speed: 2})).toMatchObject({duration: 0.325});
    expect(service.requests).toHaveLength(3);
    expect(files().filter(name => readFileSync(path(name)).includes(KEY))).toEqual([]);
  });

  test('a long text goes in whole sentences, and a failed piece does not lose the others', async () => {
    const {say, service} = await withService('openai');
    const text = Array.from({length: 300}, (_, at) => `This is sentence number ${at}.`).join(' ');
    service.before = (response, {input}) => input.includes('299') && sendJson(response, 400, {});
    await expect(say(text, {speed: 4})).rejects.toMatchObject({status: 400});
    service.before = undefined;
    const {duration, words} = await say(text, {speed: 4});
    const pieces = service.requests.map(({input}) => input);
    expect(pieces).toHaveLength(4);
    expect(pieces.filter(piece => !/^This .*\d\.$/.test(piece))).toEqual([]);
    expect(duration).toBeCloseTo(((text.length - 2) * SECONDS_PER_CHARACTER) / 4, 3);
    expect(words.map(word => word.text).join(' ')).toBe(text.replaceAll('.', ''));
    expect(words.at(-1)!.end).toBeCloseTo(duration!, 2);

    await say(text.replace('number 200', 'figure 200'), {speed: 4});
    expect(service.requests).toHaveLength(5);
  });

  test('a 429 is sent again when the service says, unless the credit is gone', async () => {
    const {say, service} = await withService('openai');
    const times: number[] = [];
    service.before = response =>
      times.push(performance.now()) === 1 && sendJson(response, 429, {}, {'retry-after': '1'});
    await say('Soon.');
    expect(times[1]! - times[0]!).toBeGreaterThan(990);

    service.before = response => sendJson(response, 429, {}, {'retry-after': '3600'});
    await expect(say('Later.')).rejects.toThrow('try again in 3600 s');
    service.before = response => sendJson(response, 429, {error: {code: 'insufficient_quota'}});
    await expect(say('Never.')).rejects.toThrow('no credit left');
    const error = {type: 'insufficient_quota', code: null};
    service.before = response => sendJson(response, 429, {error});
    await expect(say('Nor now.')).rejects.toThrow('no credit left');
    expect(service.requests).toHaveLength(5);
  });

  test('a model that is gone names the option to set', async () => {
    const {say} = await withService('openai', {model: 'tts-0'});
    await expect(say('Hi.')).rejects.toThrow(/retired it\. Set speech\.model/);
  });

  test('on its own host a new line needs a model, and the old default keeps its recordings', () => {
    const settingsOf = (speech: SpeechOptions) =>
      resolveOptions({speech: {provider: 'openai', apiKey: KEY, ...speech}}, {}).speech;
    // With no fetcher, so that nothing can be sent.
    const check = (speech: SpeechOptions) => () =>
      openai(undefined as never, serviceOf(settingsOf(speech))!).check!({
        text: 'Hi',
        locale: 'en',
        speed: 1,
      });
    expect(check({})).toThrow(/needs speech\.model.*2027-01-06/);
    expect(check({model: 'tts-1'})).not.toThrow();
    expect(check({baseUrl: 'http://localhost:8880/v1'})).not.toThrow();
    for (const speech of [{}, {model: 'tts-1'}])
      expect(pageSettingsOf(settingsOf(speech)).fingerprint).toBe(
        'a8e276b30a592aaf3d9b6d3d960faccd992750d49937108e445b3785d0ad425e',
      );
  });

  test.each([
    ['a 500', (response: ServerResponse) => sendJson(response, 500, {}), 'HTTP 500'],
    ['a cut connection', (response: ServerResponse) => response.destroy(), 'cut off'],
    ['an empty reply', reply('', {'content-type': 'audio/wav'}), 'an empty body'],
    [
      'an error page',
      reply('<!doctype html><h1>Oops', {'content-type': 'audio/wav'}),
      'an HTML page',
    ],
    ['a message', reply('{"error": "busy"}', {'content-type': 'audio/L16;rate=24000'}), 'a JSON'],
    ['plain text', reply('Service unavailable', {'content-type': 'audio/mpeg'}), 'no audio'],
    ['a WAV with no samples', reply(openEndedWav(Buffer.alloc(0))), 'no audio'],
  ])('%s is not stored, and not sent again', async (_, answer, cause) => {
    const {say, service, store} = await withService('openai');
    service.before = answer as never;
    for (let tries = 0; tries < 2; tries++)
      await expect(say('Hello.')).rejects.toThrow(
        RegExp(`"Hello.".*${cause}.*may have been charged`),
      );
    expect([service.requests.length, store.list()]).toEqual([1, []]);
  });

  test('a refusal names its cause and never the key', async () => {
    const wrong = await withService('openai', {apiKey: 'sk-wrong-secret'});
    await expect(wrong.say('Hi.')).rejects.toThrow(
      /HTTP 401\. Check OPENAI_API_KEY or speech.apiKey/,
    );
    const {say, service, stop} = await withService('openai');
    await expect(say('Hi.', {voice: KEY})).rejects.toThrow('(Invalid voice: ….)');
    await expect(say('Hi.', {speed: 5})).rejects.toThrow('from 0.25 to 4, not 5');
    expect(service.requests).toHaveLength(1);
    stop();
    await expect(say('Hi.')).rejects.toThrow(/Check the URL and the connection.$|cut off/);
  });

  test('offline nothing is sent, and a damaged file is not bought again in silence', async () => {
    const {say, service, options, warnings} = await withService('openai');
    const {path} = await say('Kept.');
    options.cache.offline = true;
    await say('Kept.');
    await expect(say('New.')).rejects.toMatchObject({code: 'ERR_OFFLINE'});
    options.cache.offline = false;
    writeFileSync(path, 'damage');
    await say('Kept.');
    expect([service.requests.length, warnings]).toEqual([
      2,
      [expect.stringContaining('may charge')],
    ]);
  });

  test('bare samples are taken, and the pseudo-locale costs nothing', async () => {
    const {say, service} = await withService('openai', {settings: {response_format: 'pcm'}});
    expect(await say('1234567890')).toMatchObject({mimeType: 'audio/wav', duration: 0.5});
    expect((await say('1234567890', {locale: 'en-XA'})).duration).toBeGreaterThan(1);
    expect(service.requests).toHaveLength(1);
  });
});

describe('elevenlabs', () => {
  test('words take the times of their characters', async () => {
    const {say, service} = await withService('elevenlabs', {
      settings: {voice_settings: {stability: 1}},
    });
    const {duration, words} = await say('Hi 😀 there!', {speed: 1.1});
    expect(duration).toBeCloseTo(1.45);
    expect(words).toEqual([
      {text: 'Hi', index: 0, start: 0, end: 0.1, estimated: false},
      {text: 'there', index: 6, start: 1.15, end: 1.4, estimated: false},
    ]);
    expect(service.requests).toEqual([
      {
        text: 'Hi 😀 there!',
        model_id: 'eleven_multilingual_v2',
        voice_settings: {stability: 1, speed: 1.1},
      },
    ]);
  });

  test('a model that takes a language gets it, and each language has its own recording', async () => {
    const {say, service} = await withService('elevenlabs', {
      model: 'eleven_flash_v2_5',
      localeSettings: {fr: {language_code: null}},
    });
    for (const locale of ['en', 'de', 'de-AT', 'nb', 'gu', 'fr']) await say('Gift', {locale});
    // The model lacks Gujarati, so that line is sent again with no language.
    expect(service.requests.map(body => body.language_code)).toEqual([
      'en',
      'de',
      'no',
      'gu',
      undefined,
      null,
    ]);
  });

  test('a line that a release recorded with no language is not bought again', async () => {
    const {say, service, assets, store} = await withService('elevenlabs', {model: 'eleven_v3'});
    const fingerprint = sha256Hex('["elevenlabs","127.0.0.1","eleven_v3",{}]');
    const id = sha256Hex(JSON.stringify(['speech', fingerprint, VOICE_ID, 1, '', 'Hallo']));
    const identity = {
      id,
      key: `speech-${id.slice(0, 24)}`,
      legacyKey: '',
      source: 'speech:"Hallo"',
    };
    await assets.put(identity, await stageAudio(store, openEndedWav(tone(1), 48_000), 'old'), {
      type: 'audio/wav',
    });
    expect(await say('Hallo', {locale: 'de'})).toMatchObject({id});
    expect(service.requests).toEqual([]);
  });

  test('a locale’s settings go over the common ones, and leave other recordings alone', async () => {
    const settings = {seed: 1, voice_settings: {stability: 1, style: 0}};
    const before = await withService('elevenlabs', {settings});
    const {say, service} = await withService('elevenlabs', {
      settings,
      localeSettings: {DE: {voice_settings: {style: 0.5}}},
    });
    const [english, german] = [await say('Hi'), await say('Hi', {locale: 'de-CH'})];
    expect(service.requests).toMatchObject([
      settings,
      {seed: 1, voice_settings: {stability: 1, style: 0.5}},
    ]);
    expect(english.id).toBe((await before.say('Hi')).id);
    expect(german.id).not.toBe(english.id);
  });

  test('lines go side by side, within the plan’s limit', async () => {
    const {say, service} = await withService('elevenlabs');
    let release!: () => void;
    const twoHaveCome = new Promise<void>(resolve => (release = resolve));
    service.before = () => (service.requests.length >= 2 && release(), twoHaveCome);
    await Promise.all([...'abcdef'].map(text => say(text)));
    expect([service.mostAtOnce, service.requests.length]).toEqual([2, 6]);
  });

  test('its errors have their remedies', async () => {
    const {say, service} = await withService('elevenlabs');
    await expect(say('Hi.', {voice: undefined})).rejects.toThrow('has no voice for en');
    await expect(say('Hi.', {voice: '../x'})).rejects.toThrow('HTTP 404 (voice not found)');
    service.before = response => sendJson(response, 401, {detail: {status: 'quota_exceeded'}});
    await expect(say('Hi.')).rejects.toThrow('no credit left');
    const refusals = [
      [402, {type: 'payment_required', code: 'insufficient_credits'}, 'no credit left'],
      [402, {type: 'payment_required', code: 'paid_plan_required'}, 'needs a paid plan'],
      [401, {status: 'detected_unusual_activity'}, 'The key is fine'],
    ] as const;
    for (const [status, detail, remedy] of refusals) {
      service.before = response => sendJson(response, status, {detail});
      await expect(say('Hi.')).rejects.toThrow(remedy);
    }
    service.before = response => sendJson(response, 200, {audio_base64: ''});
    await expect(say('Hi.')).rejects.toThrow('no audio');
    service.before = response =>
      sendJson(response, 200, {audio_base64: tone(1).toString('base64'), alignment: null});
    expect((await say('Ho.')).words).toMatchObject([{text: 'Ho', estimated: true}]);
  });
});

describe('a function', () => {
  test('fetches through the fetcher, and may give bare samples', async () => {
    const host = await startHost(
      reply(tone(0.5), {'content-type': 'audio/L16;codec=pcm;rate=24000'}),
    );
    const {say} = narrate({
      provider: ({fetch, text, locale}) =>
        fetch(host.origin, {method: 'POST', body: locale + text}),
    });
    expect(await say('Hi')).toMatchObject({duration: 0.5, mimeType: 'audio/wav'});
    await say('Hi', {locale: 'de'});
    expect(host.requests).toMatchObject([
      {body: 'enHi', headers: {'user-agent': expect.stringContaining('motion-backlot')}},
      {body: 'deHi'},
    ]);
  });

  test('words that it does not time are estimated between those that it does', async () => {
    const words = [
      {text: 'Only', start: 0.1, end: 0.2},
      {text: 'twelve', start: 0.2, end: 0.6},
      {text: 'left', start: 0.7, end: 9},
    ];
    const {say} = narrate({
      provider: () => ({audio: tone(1), type: 'audio/pcm; rate=24000', words}),
    });
    expect((await say('Only 12 left')).words).toMatchObject([
      {start: 0.1, end: 0.2, estimated: false},
      {text: '12', start: 0.2, end: 0.7, estimated: true},
      {start: 0.7, end: 1, estimated: false},
    ]);
  });

  test.each([
    [() => undefined as never, 'gave no audio'],
    [() => new Response('No', {status: 403}), 'got HTTP 403'],
    [() => Promise.reject(new Error(`Bad key ${KEY}`)), 'failed: Bad key ….'],
  ])('its failure is explained: %#', async (provider, message) => {
    await expect(narrate({provider, apiKey: KEY}).say('Hi')).rejects.toThrow(message);
  });
});

describe('espeak', () => {
  test('speaks offline with no option, with word times, and reads markup as text', async () => {
    const {say, options, warnings} = narrate({}, {}, {installedAt: process.cwd()});
    options.cache.offline = true;
    const {words, duration, path} = await say('If a<b, 😀 then [[stop]] now.');
    expect(words.map(({text}) => text).join()).toBe('If,a,b,then,stop,now');
    expect(words.filter(({start, end}) => end <= start)).toEqual([]);
    expect(words.at(-1)).toMatchObject({estimated: false});
    const [, voiceEnds] = voicedRange(readSamples(readFileSync(path))!)!;
    expect(words.at(-1)!.end).toBeCloseTo(voiceEnds, 0);
    expect(duration! - voiceEnds).toBeGreaterThan(0.19);

    const spoken = (more: Partial<Line>) => say('Guten Morgen', more);
    const [english, german, fast] = [
      await spoken({}),
      await spoken({locale: 'de-AT'}),
      await spoken({speed: 2}),
    ];
    expect(german.digests).not.toEqual(english.digests);
    expect(fast.duration).toBeLessThan(english.duration! * 0.75);
    await expect(spoken({voice: 'nobody'})).rejects.toThrow('eSpeak has no voice "nobody"');
    await say('名前', {locale: 'ja'});
    expect(warnings).toEqual([expect.stringContaining('cannot read the kanji')]);
  });

  test('gives the same bytes whatever it said before, as a lock file needs', async () => {
    const [first, second] = [1, 2].map(() => narrate({}, {}, {installedAt: process.cwd()}));
    await first!.say('Something else first, with hisses.', {locale: 'fr', speed: 2});
    expect((await first!.say('She sells shells.')).digests).toEqual(
      (await second!.say('She sells shells.')).digests,
    );
  });

  test('where it is not installed, the error says how to choose', async () => {
    await expect(narrate({}).say('Hi')).rejects.toThrow(
      /Set speech.provider .* npm install|"npm install/,
    );
  });
});

describe('options', () => {
  const resolved = (speech: SpeechOptions) => resolveOptions({speech}, {}).speech;
  const fingerprint = (speech: SpeechOptions) => pageSettingsOf(resolved(speech)).fingerprint;

  test('the identity follows the provider, host, model and settings, and nothing else', () => {
    const base = {
      provider: 'openai',
      baseUrl: 'http://localhost:1/v1',
      settings: {a: 1, b: 2},
    } as const;
    const same = [
      {apiKey: KEY},
      {baseUrl: 'http://localhost:2/v1/'},
      {settings: {b: 2, a: 1}},
      {model: 'tts-1'},
    ];
    const other = [
      {},
      {provider: 'elevenlabs' as const},
      {baseUrl: undefined},
      {model: 'tts-1-hd'},
      {settings: {a: 2}},
    ];
    const count = (changes: SpeechOptions[]) =>
      new Set([{}, ...changes].map(change => fingerprint({...base, ...change}))).size;
    expect([count(same), count(other)]).toEqual([1, other.length]);
  });

  test('a key from the environment goes only to its service, or to this machine', () => {
    const keyFor = (baseUrl?: string) =>
      serviceOf(resolved({provider: 'openai', baseUrl}), {OPENAI_API_KEY: KEY})!.apiKey;
    const hosts = [
      undefined,
      'http://localhost:8880/v1',
      'https://notopenai.com/v1',
      'https://127.example.test',
    ];
    expect(hosts.map(keyFor)).toEqual([KEY, KEY, undefined, undefined]);
    const keyless = serviceOf(resolved({provider: 'openai'}), {})!;
    expect(() => checkService(keyless, {text: 'Hi', locale: 'en', speed: 1}, [1, 1])).toThrow(
      'Set OPENAI_API_KEY',
    );
  });

  test('mistakes are named', () => {
    expect(() => resolved({provider: 'polly' as never})).toThrow(
      'speech.provider must be a function or one of',
    );
    expect(() => resolved({apiKey: KEY})).toThrow('speech must name the provider');
  });
});
