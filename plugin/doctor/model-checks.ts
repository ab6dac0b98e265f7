// Whether the config's models are on this machine. They are looked up as in offline mode.
import {isBacklotError} from '../../runtime/errors.js';
import {voiceFor} from '../../runtime/speech/identity.js';
import type {Context} from '../context.js';
import {DEFAULT_MODEL} from '../machine/engines/local.js';
import {serviceOf as chatServiceOf} from '../machine/engines/openai.js';
import {findModel} from '../machine/engines/local/model.js';
import {modelsFolder} from '../models/model-files.js';
import {pageSettingsOf, serviceOf} from '../speech/options.js';
import {findVoice} from '../speech/providers/piper/voices.js';
import {explain, failed, ok, warning, type Check} from './check.js';

type Needs = Pick<Context, 'root' | 'fetcher' | 'options'>;
type Lookup = [subject: string, find: () => Promise<string>];

export async function checkModels(needs: Needs, locales: string[], from: string): Promise<Check[]> {
  const {speech, translator, cache} = needs.options;
  const offline = {...needs, options: {cache: {offline: true}}};
  const voices = locales.map((locale): Lookup => {
    const voice = voiceFor(locale, pageSettingsOf(speech));
    const find = async (): Promise<string> =>
      (await findVoice(offline, {locale, voice}, speech.model)).name;
    return [`Piper's voice for ${locale}`, find];
  });
  const translators = locales
    .filter(to => to !== from)
    .map((to): Lookup => [
      `The translation model for ${to}`,
      () => findModel(offline, translator?.model ?? DEFAULT_MODEL, {from, to}),
    ]);
  const lookups = [
    ...(speech.provider === 'piper' ? voices : []),
    ...(translator?.provider === 'local' ? translators : []),
  ];
  const checks = [
    ...(await Promise.all(lookups.map(lookup => checkModel(lookup, cache.offline)))),
    ...unnamedModels(needs.options),
  ];
  return checks.length ? checks : [ok('Models', 'The config needs no model on this machine.')];
}

async function checkModel([subject, find]: Lookup, isOffline: boolean): Promise<Check> {
  try {
    return ok('Models', `${subject} is ${await find()}.`);
  } catch (error) {
    if (!isBacklotError(error, 'ERR_OFFLINE'))
      return failed('Models', ...explain(error, 'Check its name in the Vite config.'));
    return (isOffline ? failed : warning)(
      'Models',
      `${subject} is not in ${modelsFolder()} yet.`,
      `It is downloaded when it is first used, so do that once with ${isOffline ? 'offline mode off' : 'a network'}.`,
    );
  }
}

/** OpenAI's own host has no default. */
function unnamedModels({speech, translator}: Context['options']): Check[] {
  const voice = serviceOf(speech);
  const options = [
    voice?.name === 'openai' && voice.isOfficial && !voice.isModelChosen && 'speech',
    translator?.provider === 'openai' &&
      chatServiceOf(translator).isOfficial &&
      !translator.model &&
      'translator',
  ];
  return options
    .filter(Boolean)
    .map(option =>
      failed(
        'Models',
        `OpenAI has no default model for the option ${option}.`,
        `Name one in ${option}.model.`,
      ),
    );
}
