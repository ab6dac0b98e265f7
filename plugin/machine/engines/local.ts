// An open translation model on the CPU.
import type {Engine} from '../engine.js';
import type {TranslatorSettings} from '../options.js';
import {translateAsSentences, type Sentence} from '../plain-sentences.js';
import {openModel, type LocalNeeds, type Model} from './local/model.js';
import {translateWithStandIns} from './local/stand-ins.js';

export const DEFAULT_MODEL = 'Xenova/opus-mt-{from}-{to}';

export function local(
  needs: LocalNeeds,
  {model: name = DEFAULT_MODEL}: TranslatorSettings,
): Engine {
  let loaded: {to: string; model: Model} | undefined;
  return {
    canShorten: false,
    mayVary: false,
    concurrency: 1,
    async translate(batch) {
      if (loaded?.to !== batch.to) {
        await loaded?.model.release();
        loaded = undefined;
        loaded = {to: batch.to, model: await openModel(needs, name, batch)};
      }
      const {model} = loaded;
      return translateAsSentences(batch, async sentences => {
        const translated: Sentence[] = [];
        for (const sentence of sentences)
          translated.push(await translateWithStandIns(sentence, batch, model));
        return translated;
      });
    },
  };
}
