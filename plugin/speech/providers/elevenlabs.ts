import * as v from 'valibot';
import {wavHeader} from '../../../runtime/cache/wav.js';
import {backlotError, isBacklotError} from '../../../runtime/errors.js';
import type {Fetcher} from '../../network/fetcher.js';
import {sendsLanguage, type Service} from '../options.js';
import {marksOf, type Provider, type Reply} from '../provider.js';
import {askService, checkService} from './service-request.js';

// The highest rate that every plan may ask for.
const RATE = 24_000;
const LIMITS: [model: RegExp, characters: number][] = [
  [/^eleven_(flash|turbo)_v2_5/, 40_000],
  [/^eleven_(flash|turbo)_v2/, 30_000],
  [/^eleven_multilingual_v2/, 10_000],
];
const LOWEST_LIMIT = 3000;
/** Where its code is not the locale's. */
const LANGUAGE_CODES = new Map(Object.entries({nb: 'no', nn: 'no', tl: 'fil'}));

const replySchema = v.object({
  audio_base64: v.string(),
  // The audio is paid for, so it is kept whatever these look like.
  alignment: v.fallback(
    v.optional(
      v.object({
        characters: v.array(v.string()),
        character_start_times_seconds: v.array(v.number()),
        character_end_times_seconds: v.array(v.number()),
      }),
    ),
    undefined,
  ),
});

export function elevenlabs(fetcher: Fetcher, service: Service): Provider {
  const {model, apiKey, settingsFor, concurrency} = service;
  return {
    name: 'elevenlabs',
    maxLength: LIMITS.find(([pattern]) => pattern.test(model))?.[1] ?? LOWEST_LIMIT,
    concurrency,
    check(line) {
      checkService(service, line, [0.7, 1.2]);
      if (line.voice) return;
      throw backlotError(
        'ERR_SPEECH',
        `elevenlabs has no voice for ${line.locale}. Put a voice's id in speech.voices, under that locale or "default".`,
      );
    },
    async record({text, voice, speed, locale}) {
      const settings = settingsFor(locale);
      const own = settings.voice_settings as object | undefined;
      async function ask(more?: object): Promise<Reply> {
        const {bytes} = await askService(fetcher, service, {
          path: `/v1/text-to-speech/${encodeURIComponent(voice!)}/with-timestamps?output_format=pcm_${RATE}`,
          headers: apiKey ? {'xi-api-key': apiKey} : {},
          body: {
            ...settings,
            ...more,
            text,
            model_id: model,
            ...(speed !== 1 && {voice_settings: {...own, speed}}),
          },
        });
        return readReply(bytes, text);
      }
      if (!sendsLanguage(service, settings)) return ask();
      const language = locale.split('-')[0]!;
      return ask({language_code: LANGUAGE_CODES.get(language) ?? language}).catch(
        (error: unknown) => {
          // A refusal costs nothing, and the model can still tell the language from the text.
          if (isLanguageRefused(error)) return ask();
          throw error;
        },
      );
    },
  };
}

function isLanguageRefused(error: unknown): boolean {
  return (
    isBacklotError(error, 'ERR_HTTP_STATUS') &&
    error.status === 400 &&
    error.message.includes('language_code')
  );
}

function readReply(bytes: Buffer, text: string): Reply {
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), replySchema), bytes.toString());
  // What is no audio is refused in one place.
  if (!parsed.success) return {audio: bytes};
  const {audio_base64, alignment} = parsed.output;
  const samples = Buffer.from(audio_base64, 'base64');
  const characters = (alignment?.characters ?? []).map((character, at) => ({
    text: character,
    start: alignment!.character_start_times_seconds[at]!,
    end: alignment!.character_end_times_seconds[at]!,
  }));
  // A gateway may answer in a format of its own.
  const isBare = !/^(RIFF|ID3|OggS)/.test(samples.toString('latin1', 0, 4));
  return {
    audio: isBare ? Buffer.concat([wavHeader(samples.length, RATE, 1), samples]) : samples,
    marks: marksOf(text, characters),
  };
}
