import {backlotError} from '../../../runtime/errors.js';
import type {Fetcher} from '../../network/fetcher.js';
import type {Service} from '../options.js';
import type {Provider} from '../provider.js';
import {askService, checkService} from './service-request.js';

export function openai(fetcher: Fetcher, service: Service): Provider {
  const {model, apiKey, settingsFor, concurrency} = service;
  return {
    name: 'openai',
    // The GPT models also stop at 2,000 tokens, and in some scripts a character is a token.
    maxLength: model.startsWith('gpt-') ? 1500 : 4096,
    concurrency,
    check(line) {
      checkService(service, line, [0.25, 4]);
      if (!service.isOfficial || service.isModelChosen) return;
      throw backlotError(
        'ERR_SPEECH',
        "A new line from OpenAI needs speech.model. OpenAI ends tts-1, tts-1-hd and gpt-4o-mini-tts on 2027-01-06, and the successor that it names is not on its speech endpoint. Name a model that is ('tts-1' keeps the lines that you have), or choose another speech.baseUrl or speech.provider.",
      );
    },
    async record({text, voice, speed, locale}) {
      const {bytes, type} = await askService(fetcher, service, {
        path: '/audio/speech',
        headers: apiKey ? {authorization: `Bearer ${apiKey}`} : {},
        body: {
          // Parts of it can be joined, and unlike MP3 it does not start with padding.
          response_format: 'wav',
          ...settingsFor(locale),
          model,
          input: text,
          voice: voice?.startsWith('voice_') ? {id: voice} : voice,
          ...(speed !== 1 && {speed}),
        },
      });
      // Its `pcm` format names no rate.
      return {audio: bytes, type: type === 'audio/pcm' ? 'audio/pcm;rate=24000' : type};
    },
  };
}
