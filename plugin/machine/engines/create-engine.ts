import {backlotError, isBacklotError, messageOf} from '../../../runtime/errors.js';
import {fetchThrough} from '../../network/as-fetch.js';
import type {Fetcher} from '../../network/fetcher.js';
import type {TranslatorFunction} from '../../option-types.js';
import type {Engine} from '../engine.js';
import type {TranslatorSettings} from '../options.js';
import {deepl} from './deepl.js';
import {local} from './local.js';
import {openai} from './openai.js';

export interface EngineNeeds {
  root: string;
  fetcher: Fetcher;
  options: {translator?: TranslatorSettings; cache: {offline: boolean}};
}

export function createEngine(needs: EngineNeeds): Engine {
  const {fetcher} = needs;
  const {translator, cache} = needs.options;
  if (!translator)
    throw backlotError(
      'ERR_INVALID_OPTION',
      `There is no translator. For one that needs no account, run "npm install -D onnxruntime-node" and write backlot({translator: {provider: 'local'}}) in the Vite config. 'deepl' and 'openai' translate better, and need a key.`,
    );
  const {provider} = translator;
  if (provider === 'local') return local(needs, translator);
  const offlineError = (): Error =>
    backlotError('ERR_OFFLINE', 'The translator needs the network. Turn offline mode off.');
  if (typeof provider === 'function') {
    const fetch: typeof globalThis.fetch = (input, init) =>
      cache.offline
        ? Promise.reject(offlineError())
        : fetchThrough(fetcher, new Request(input, init));
    return ownFunction(provider, {fetch, model: translator.model, apiKey: translator.apiKey});
  }
  if (cache.offline) throw offlineError();
  return {openai, deepl}[provider](fetcher, translator);
}

function ownFunction(
  translate: TranslatorFunction,
  more: {fetch: typeof fetch; model?: string; apiKey?: string},
): Engine {
  return {
    canShorten: true,
    mayVary: true,
    concurrency: 1,
    async translate(batch) {
      try {
        // A copy, since the reply is checked against these.
        return await translate({...structuredClone(batch), ...more});
      } catch (error) {
        if (isBacklotError(error)) throw error;
        throw backlotError('ERR_WRONG_REPLY', `translator.provider failed: ${messageOf(error)}`);
      }
    },
  };
}
