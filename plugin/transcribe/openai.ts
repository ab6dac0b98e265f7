// Any host with OpenAI's transcription API.
import * as v from 'valibot';
import {backlotError, isBacklotError} from '../../runtime/errors.js';
import {labelOf} from '../../runtime/http/label.js';
import {wavOf} from '../align/acoustic/wav.js';
import type {Fetcher} from '../network/fetcher.js';
import {serviceOf, type SpeechSettings} from '../speech/options.js';
import {askService} from '../speech/providers/service-request.js';
import type {Recognizer} from './transcribe.js';

/** OpenAI ends whisper-1 and the gpt-4o transcription models on 2027-02-26, and names this in their place. */
const OFFICIAL_MODEL = 'gpt-transcribe';
/** That is 9.6 MB, of the 25 MB that OpenAI takes. Some models cut a longer text short. */
const LONGEST_SECONDS = 300;

const replySchema = v.object({
  text: v.string(),
  segments: v.nullish(v.array(v.object({text: v.string(), start: v.number(), end: v.number()}))),
});

export function openaiRecognizer(
  {
    fetcher,
    options,
  }: {fetcher: Fetcher; options: {speech: SpeechSettings; cache: {offline: boolean}}},
  chosen: {model?: string; baseUrl?: string; language: string},
): Recognizer {
  const own = options.speech.provider === 'openai' ? options.speech : undefined;
  const baseUrl = chosen.baseUrl ?? own?.baseUrl;
  const asked = serviceOf({provider: 'openai', voices: {}, baseUrl})!;
  // The config's key is for the config's host.
  const isOwnHost = own && serviceOf(own)!.baseUrl === asked.baseUrl;
  const apiKey =
    process.env.BACKLOT_TRANSCRIBE_KEY?.trim() || (isOwnHost && own.apiKey) || asked.apiKey;
  const service = {
    ...asked,
    apiKey,
    keyName: asked.isOfficial ? asked.keyName : 'BACKLOT_TRANSCRIBE_KEY',
  };
  const host = labelOf(new URL(service.baseUrl));
  const model = chosen.model ?? (service.isOfficial ? OFFICIAL_MODEL : undefined);
  if (options.cache.offline)
    throw backlotError(
      'ERR_OFFLINE',
      `Offline mode is on, so nothing is sent to ${host}. Turn it off, or use --provider whisper.`,
    );
  if (!model)
    throw backlotError('ERR_INVALID_OPTION', `Name one of the models of ${host} with --model.`);
  if (service.isOfficial && !apiKey)
    throw backlotError('ERR_SPEECH', `openai needs a key. Set ${service.keyName}.`);
  // The other models refuse the format that has times.
  const givesTimes = /whisper/i.test(model);

  return {
    longestSeconds: LONGEST_SECONDS,
    givesTimes,
    async recognize(piece) {
      const body = new FormData();
      body.set('model', model);
      body.set(model === OFFICIAL_MODEL ? 'languages[]' : 'language', chosen.language);
      body.set('response_format', givesTimes ? 'verbose_json' : 'json');
      body.set(
        'file',
        new Blob([Uint8Array.from(wavOf(piece))], {type: 'audio/wav'}),
        'recording.wav',
      );
      const headers: Record<string, string> = apiKey ? {authorization: `Bearer ${apiKey}`} : {};
      const {bytes} = await askService(fetcher, service, {
        path: '/audio/transcriptions',
        headers,
        body,
      }).catch(inOurFlags);
      const reply = v.safeParse(v.pipe(v.string(), v.parseJson(), replySchema), bytes.toString());
      if (!reply.success)
        throw backlotError(
          'ERR_WRONG_REPLY',
          `${host} did not answer with a transcript. Check --base-url.`,
        );
      const {text, segments} = reply.output;
      return segments?.length
        ? segments
        : [{text, start: 0, end: piece.samples.length / piece.rate}];
    },
  };
}

/** A refusal's remedies name the options of `speech`. */
function inOurFlags(error: unknown): never {
  if (isBacklotError(error) && error.status)
    error.message = error.message
      .replace(
        /, speech\.settings and the voice| or speech\.apiKey|\. Lines are then recorded anew/,
        '',
      )
      .replace('Lower speech.concurrency, or try', 'Try')
      .replace('speech.baseUrl', '--base-url')
      .replace(/speech\.(model|provider)/g, '--$1');
  throw error;
}
