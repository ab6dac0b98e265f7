// Stand-ins for the speech services. They refuse what the real ones document that they refuse.
import type {RequestListener, ServerResponse} from 'node:http';
import {text} from 'node:stream/consumers';

export const KEY = 'sk-test-0123456789abcdef';
export const RATE = 24_000;
export const SECONDS_PER_CHARACTER = 0.05;
export const VOICE_ID = 'a1B2c3D4e5F6g7H8i9J0';

/** 16-bit samples of a 1 kHz tone. */
export function tone(seconds: number, rate = RATE): Buffer {
  const samples = Buffer.alloc(2 * Math.round(seconds * rate));
  for (let at = 0; at < samples.length; at += 2)
    samples.writeInt16LE(Math.round(13_107 * Math.sin((Math.PI * 1000 * at) / rate)), at);
  return samples;
}

/** As a service that streams writes it, before it knows the length. */
export function openEndedWav(samples: Buffer, stated = 0xffffffff): Buffer {
  const header = Buffer.from('RIFF....WAVEfmt ....................data....');
  const fields = {4: stated, 16: 16, 20: 0x10001, 24: RATE, 28: RATE * 2, 32: 0x100002, 40: stated};
  for (const [at, value] of Object.entries(fields)) header.writeUInt32LE(value, Number(at));
  return Buffer.concat([header, samples]);
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- whatever a client sent
type Body = Record<string, any>;

export interface SpeechService {
  listener: RequestListener;
  /** The body of every request, refused ones too. */
  requests: Body[];
  mostAtOnce: number;
  /** Runs before each answer. It may delay it, or end the response in the service's place. */
  before?: (response: ServerResponse, body: Body) => unknown;
}

export function sendJson(
  response: ServerResponse,
  status: number,
  body: object,
  headers = {},
): void {
  response
    .writeHead(status, {'content-type': 'application/json', ...headers})
    .end(JSON.stringify(body));
}

function service(
  answer: (
    request: Parameters<RequestListener>[0],
    response: ServerResponse,
    body: Body,
    atOnce: number,
  ) => void,
): SpeechService {
  let atOnce = 0;
  const self: SpeechService = {
    requests: [],
    mostAtOnce: 0,
    listener: (request, response) =>
      void (async () => {
        const body = JSON.parse(await text(request)) as Body;
        self.requests.push(body);
        self.mostAtOnce = Math.max(self.mostAtOnce, ++atOnce);
        await self.before?.(response, body);
        if (!response.writableEnded && !response.destroyed) answer(request, response, body, atOnce);
        atOnce--;
      })(),
  };
  return self;
}

export function openaiService(): SpeechService {
  return service(({method, url, headers}, response, body) => {
    const refuse = (status: number, message: string, code: string | null = null): void =>
      sendJson(response, status, {error: {message, type: 'invalid_request_error', code}});
    const {model, input, voice, speed = 1, response_format: format = 'mp3', ...others} = body;
    if (method !== 'POST' || url !== '/v1/audio/speech') return refuse(404, `Invalid URL (${url})`);
    if (headers.authorization !== `Bearer ${KEY}`)
      return refuse(
        401,
        `Incorrect API key provided: ${headers.authorization}.`,
        'invalid_api_key',
      );
    if (headers['content-type'] !== 'application/json') return refuse(400, 'Not JSON.');
    if (!/^(tts-1(-hd)?|gpt-4o-mini-tts)$/.test(String(model)))
      return refuse(404, `The model ${model} does not exist.`, 'model_not_found');
    if (!/^(alloy|ash|coral|echo|fable|onyx|nova|sage|shimmer)$/.test(String(voice)))
      return refuse(400, `Invalid voice: ${voice}.`);
    const length = [...String(input ?? '')].length;
    if (length < 1 || length > 4096) return refuse(400, 'input must have 1 to 4096 characters.');
    if (speed < 0.25 || speed > 4) return refuse(400, 'speed must be from 0.25 to 4.');
    if (Object.keys(others).some(name => name !== 'instructions'))
      return refuse(400, 'Unknown field.');
    const samples = tone((length * SECONDS_PER_CHARACTER) / speed);
    if (format === 'pcm') return void response.setHeader('content-type', 'audio/pcm').end(samples);
    if (format !== 'wav') return refuse(400, 'This stand-in encodes no MP3.');
    response.setHeader('content-type', 'audio/wav').end(openEndedWav(samples));
  });
}

/** On the free plan. Unlike a guess by length, it pauses for half a second at each space. */
export function elevenlabsService(): SpeechService {
  return service(({method, url, headers}, response, body, atOnce) => {
    const refuse = (status: number, code: string): void =>
      sendJson(response, status, {detail: {status: code, message: code.replaceAll('_', ' ')}});
    const {pathname, searchParams} = new URL(url!, 'http://stand-in');
    const [, voice] = /^\/v1\/text-to-speech\/([^/]+)\/with-timestamps$/.exec(pathname) ?? [];
    if (method !== 'POST' || !voice) return sendJson(response, 404, {detail: 'Not Found'});
    if (headers['xi-api-key'] !== KEY) return refuse(401, 'invalid_api_key');
    if (typeof body.text !== 'string')
      return sendJson(response, 422, {detail: [{loc: ['body', 'text'], msg: 'Field required'}]});
    if (voice !== VOICE_ID) return refuse(404, 'voice_not_found');
    if (atOnce > 2) return refuse(429, 'too_many_concurrent_requests');
    const languages = /_v2_5$|_v3$/.test(String(body.model_id)) ? ['en', 'de', 'no'] : [];
    if (body.language_code && !languages.includes(String(body.language_code))) {
      const message = `Model '${body.model_id}' does not support language_code '${body.language_code}'.`;
      return sendJson(response, 400, {detail: {status: 'unsupported_language', message}});
    }
    const characters = [...body.text];
    if (characters.length > (body.model_id === 'eleven_v3' ? 5000 : 10_000))
      return refuse(400, 'max_character_limit_exceeded');
    const {speed = 1} = (body.voice_settings ?? {}) as {speed?: number};
    if (speed < 0.7 || speed > 1.2) return refuse(400, 'invalid_voice_settings');
    if (searchParams.get('output_format') !== `pcm_${RATE}`)
      return refuse(403, 'output_format_not_allowed');

    let time = 0;
    const ends = characters.map(
      character => (time += character === ' ' ? 0.5 : SECONDS_PER_CHARACTER),
    );
    const alignment = {
      characters,
      character_start_times_seconds: [0, ...ends.slice(0, -1)],
      character_end_times_seconds: ends,
    };
    sendJson(response, 200, {audio_base64: tone(time).toString('base64'), alignment});
  });
}
