// A provider that is a function in the user's config.
import {backlotError, isBacklotError, messageOf} from '../../../runtime/errors.js';
import {fetchThrough} from '../../network/as-fetch.js';
import type {Fetcher} from '../../network/fetcher.js';
import type {SpeechAudio, SpeechFunction, TimedSpeechAudio} from '../../option-types.js';
import {settingsFor, type SpeechSettings} from '../options.js';
import {marksOf, type Provider, type Reply} from '../provider.js';

const NAME = 'The speech.provider function';

export function ownFunction(
  fetcher: Fetcher,
  speak: SpeechFunction,
  speech: SpeechSettings,
): Provider {
  const {model, apiKey, concurrency = 4} = speech;
  const send: typeof fetch = (input, init) => fetchThrough(fetcher, new Request(input, init));
  return {
    name: NAME,
    maxLength: Infinity,
    concurrency,
    async record(line) {
      const settings = settingsFor(speech, line.locale);
      try {
        const given = await speak({...line, model, settings, apiKey, fetch: send});
        if (!isTimed(given)) return await bytesOf(given);
        const {audio, type} = await bytesOf(given.audio);
        return {audio, type: given.type ?? type, marks: marksOf(line.text, given.words ?? [])};
      } catch (error) {
        if (isBacklotError(error)) throw error;
        const message = apiKey ? messageOf(error).replaceAll(apiKey, '…') : messageOf(error);
        throw backlotError('ERR_SPEECH', `${NAME} failed: ${message.replace(/\.?$/, '.')}`);
      }
    },
  };
}

function isTimed(given: SpeechAudio | TimedSpeechAudio): given is TimedSpeechAudio {
  return 'audio' in Object(given);
}

async function bytesOf(audio: SpeechAudio): Promise<Reply> {
  if (audio instanceof ArrayBuffer) return {audio: new Uint8Array(audio)};
  if (ArrayBuffer.isView(audio))
    return {audio: new Uint8Array(audio.buffer, audio.byteOffset, audio.byteLength)};
  if (typeof audio?.arrayBuffer !== 'function')
    throw backlotError(
      'ERR_SPEECH',
      `${NAME} gave no audio. Return a Response, a Blob, bytes or {audio}.`,
    );
  if ('ok' in audio && !audio.ok) {
    const {status} = audio;
    throw backlotError('ERR_HTTP_STATUS', `${NAME} got HTTP ${status}. Check its request.`, {
      status,
    });
  }
  const type = 'headers' in audio ? audio.headers.get('content-type') : audio.type;
  return {audio: new Uint8Array(await audio.arrayBuffer()), type: type ?? undefined};
}
