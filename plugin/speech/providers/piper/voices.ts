// Finds the files of a Piper voice.
import {existsSync} from 'node:fs';
import {basename, join, resolve} from 'node:path';
import * as v from 'valibot';
import {backlotError} from '../../../../runtime/errors.js';
import {forLocale} from '../../../../runtime/speech/identity.js';
import type {Line} from '../../../../runtime/speech/types.js';
import {listFolder} from '../../../files/folders.js';
import {readOwnJson} from '../../../files/own-json.js';
import {obtainModelFile, type ModelNeeds} from '../../../models/model-files.js';

const REPOSITORY = 'rhasspy/piper-voices';
const VOICE_NAME = /^(([a-z]+)_[A-Z]+)-(.+)-(x_low|low|medium|high)$/;
const QUALITIES = ['medium', 'high', 'low', 'x_low'];

/** Where a language has many. Any other takes the first of its catalogue. */
const USUAL_VOICES = {
  de: 'de_DE-thorsten-medium',
  en: 'en_US-ljspeech-medium',
  'en-gb': 'en_GB-cori-high',
  es: 'es_ES-davefx-medium',
  'es-mx': 'es_MX-ald-medium',
  fr: 'fr_FR-siwis-medium',
  it: 'it_IT-paola-medium',
  zh: 'zh_CN-huayan-medium',
};

const configSchema = v.object({
  audio: v.object({sample_rate: v.number()}),
  espeak: v.optional(v.object({voice: v.string()})),
  inference: v.object({noise_scale: v.number(), length_scale: v.number(), noise_w: v.number()}),
  phoneme_type: v.optional(v.string(), 'espeak'),
  phoneme_id_map: v.record(v.string(), v.array(v.number())),
  speaker_id_map: v.optional(v.record(v.string(), v.number()), {}),
});

export interface Voice {
  name: string;
  modelPath: string;
  config: v.InferOutput<typeof configSchema>;
  speaker: number;
}

/** A voice is a name or a path, with `#speaker` after it for a model of several. `folder` replaces the hub. */
export async function findVoice(
  needs: ModelNeeds & {root: string},
  {voice, locale}: Pick<Line, 'voice' | 'locale'>,
  folder?: string,
): Promise<Voice> {
  const own = folder && resolve(needs.root, folder);
  const [name = '', speakerName] = (voice ?? (await voiceOfLocale(needs, locale, own))).split('#');

  async function fileOf(ending: string): Promise<string> {
    const [, region, language, speaker, quality] = VOICE_NAME.exec(name) ?? [];
    const isPath = name.endsWith('.onnx');
    if (!own && !isPath && region)
      return obtainModelFile(
        needs,
        REPOSITORY,
        [language, region, speaker, quality, `${name}.onnx${ending}`].join('/'),
      );
    if (!own && !isPath)
      throw backlotError(
        'ERR_SPEECH',
        `"${name}" is no Piper voice. Name one like "en_US-ljspeech-medium", or an .onnx file.`,
      );
    const path = resolve(own ?? needs.root, isPath ? name + ending : `${name}.onnx${ending}`);
    if (existsSync(path)) return path;
    throw backlotError(
      'ERR_SPEECH',
      `${path} does not exist. A Piper voice is an .onnx file with an .onnx.json beside it.`,
    );
  }

  const configPath = await fileOf('.json');
  const config = readOwnJson(configPath, configPath, configSchema);
  if (config?.phoneme_type !== 'espeak' || !config.espeak)
    throw backlotError(
      'ERR_SPEECH',
      `The Piper voice ${name} does not take eSpeak's phonemes, which is all that we can give it. Choose another in speech.voices.`,
    );
  const speakers = new Map(Object.entries(config.speaker_id_map));
  const speaker = speakerName === undefined ? 0 : speakers.get(speakerName);
  if (speaker === undefined)
    throw backlotError(
      'ERR_SPEECH',
      `The Piper voice ${name} has no speaker "${speakerName}". ${speakers.size ? `Choose one such as: ${[...speakers.keys()].slice(0, 8).join(', ')}` : 'Leave the # out'}.`,
    );
  return {name, config, speaker, modelPath: await fileOf('')};
}

async function voiceOfLocale(needs: ModelNeeds, locale: string, folder?: string): Promise<string> {
  const usual = forLocale(USUAL_VOICES, locale);
  if (usual && (!folder || existsSync(join(folder, `${usual}.onnx`)))) return usual;
  const names = folder
    ? listFolder(folder).map(file => basename(file, '.onnx'))
    : await listCatalogue(needs);
  const voice = chooseVoice(names, locale);
  if (voice) return voice;
  throw backlotError(
    'ERR_SPEECH',
    `${folder ?? 'Piper'} has no voice for ${locale}. Name one in speech.voices.`,
  );
}

async function listCatalogue(needs: ModelNeeds): Promise<string[]> {
  const path = await obtainModelFile(needs, REPOSITORY, 'voices.json');
  return Object.keys(readOwnJson(path, path, v.record(v.string(), v.unknown())) ?? {});
}

/** One of the locale's region if there is one, and then of the quality that is both good and quick. */
export function chooseVoice(names: string[], locale: string): string | undefined {
  const [tag = '', ...subtags] = locale.split('-');
  const language = tag === 'nb' ? 'no' : tag;
  const regions = [...subtags, language.toUpperCase()].map(region => `${language}_${region}`);
  const ranked = names.sort().flatMap(name => {
    const [, region = '', own, , quality = ''] = VOICE_NAME.exec(name) ?? [];
    const nearness = regions.includes(region) ? regions.indexOf(region) : regions.length;
    return own === language
      ? {name, rank: nearness * QUALITIES.length + QUALITIES.indexOf(quality)}
      : [];
  });
  return ranked.sort((a, b) => a.rank - b.rank)[0]?.name;
}
