// Finds and opens a Marian or T5 model for one pair of languages.
import {existsSync} from 'node:fs';
import {isAbsolute, join, resolve} from 'node:path';
import * as v from 'valibot';
import {backlotError, isBacklotError, messageOf} from '../../../../runtime/errors.js';
import {readOwnJson} from '../../../files/own-json.js';
import {obtainModelFile, type ModelNeeds} from '../../../models/model-files.js';
import {loadOnnx} from '../../../models/onnx.js';
import {openTextToText} from '../../../models/text-to-text.js';
import {
  chooseLanguageToken,
  isLanguageToken,
  isOtherLanguage,
  languageOf,
  type Pair,
} from './languages.js';
import type {PlainTranslator} from './stand-ins.js';

export type LocalNeeds = ModelNeeds & {root: string};

export interface Model extends PlainTranslator {
  release(): Promise<void>;
}

/** As much of `@huggingface/tokenizers` as we use. Its own types do not resolve under Node's rules. */
interface Tokenizer {
  encode(text: string, options: {add_special_tokens: false}): {ids: number[]};
  decode(ids: number[], options: {clean_up_tokenization_spaces: false}): string;
  get_vocab(): Map<string, number>;
}

const DESCRIPTIONS = ['config.json', 'tokenizer_config.json', 'tokenizer.json'] as const;
const ENCODER = ['onnx/encoder_model_quantized.onnx', 'encoder_model.onnx'] as const;
const DECODER = ['onnx/decoder_model_merged_quantized.onnx', 'decoder_model_merged.onnx'] as const;

const common = {
  decoder_start_token_id: v.number(),
  eos_token_id: v.number(),
  pad_token_id: v.number(),
};
const configSchema = v.variant(
  'model_type',
  [
    v.object({
      ...common,
      model_type: v.literal('marian'),
      d_model: v.number(),
      decoder_attention_heads: v.number(),
    }),
    v.object({
      ...common,
      model_type: v.literal('t5'),
      d_kv: v.number(),
      num_heads: v.number(),
      task_specific_params: v.nullish(
        v.record(v.string(), v.object({prefix: v.optional(v.string())})),
        {},
      ),
    }),
  ],
  'must be marian or t5',
);
const tokenizerConfigSchema = v.looseObject({
  source_lang: v.nullish(v.string()),
  target_lang: v.nullish(v.string()),
});

export async function openModel(needs: LocalNeeds, pattern: string, pair: Pair): Promise<Model> {
  const onnx = loadOnnx(needs.root, 'The local translator');
  const {from, to, unfit, fileOf} = sourceOf(needs, pattern, pair);
  async function read<Schema extends v.GenericSchema>(
    file: (typeof DESCRIPTIONS)[number],
    schema: Schema,
  ): Promise<v.InferOutput<Schema>> {
    const path = await fileOf(file);
    return readOwnJson(path, path, schema);
  }

  const config = await read('config.json', configSchema);
  const tokenizerConfig = await read('tokenizer_config.json', tokenizerConfigSchema);
  const description = await read('tokenizer.json', v.looseObject({}));
  const library = (await import('@huggingface/tokenizers')) as {
    Tokenizer: new (description: object, config: object) => Tokenizer;
  };
  const loading = async <T>(load: () => T | Promise<T>): Promise<T> => {
    try {
      return await load();
    } catch (error) {
      throw unfit(`its files cannot be used (${messageOf(error)})`);
    }
  };
  const tokenizer = await loading(() => new library.Tokenizer(description, tokenizerConfig));
  const vocabulary = tokenizer.get_vocab();
  const encode = (text: string): number[] =>
    tokenizer.encode(text, {add_special_tokens: false}).ids;

  function findOpening(): number[] | undefined {
    if (config.model_type === 't5') {
      const prefix = config.task_specific_params[`translation_${from}_to_${to}`]?.prefix;
      return prefix ? encode(prefix.trim()) : undefined;
    }
    if (isOtherLanguage(tokenizerConfig.source_lang, from)) return undefined;
    const tokens = [...vocabulary.keys()].filter(isLanguageToken);
    const token = chooseLanguageToken(tokens, pair.to);
    if (token) return [vocabulary.get(token)!];
    return tokens.length || isOtherLanguage(tokenizerConfig.target_lang, to) ? undefined : [];
  }
  const opening = findOpening();
  if (!opening) throw unfit('it was made for other languages');

  const paths = {
    encoder: await fileOf(...ENCODER),
    decoder: await fileOf(...DECODER),
  };
  const model = await loading(() =>
    openTextToText(onnx, paths, {
      start: config.decoder_start_token_id,
      end: config.eos_token_id,
      padding: config.pad_token_id,
      ...(config.model_type === 't5'
        ? {heads: config.num_heads, headSize: config.d_kv}
        : {
            heads: config.decoder_attention_heads,
            headSize: config.d_model / config.decoder_attention_heads,
          }),
    }),
  );
  const characters = new Set(
    [...vocabulary.keys()]
      .filter(token => !/^<.+>$/.test(token))
      .join('')
      .toLowerCase(),
  );
  return {
    release: () => model.release(),
    knows: character => characters.has(character),
    async translate(text) {
      const tokens = await loading(() => model.generate([...opening, ...encode(text)]));
      if (!tokens?.length || tokens.includes(vocabulary.get('<unk>') ?? -1)) return undefined;
      return tokenizer.decode(tokens, {clean_up_tokenization_spaces: false}).trim();
    },
  };
}

/** Gives the model's name once all of its files are there, and loads none of them. */
export async function findModel(needs: LocalNeeds, pattern: string, pair: Pair): Promise<string> {
  const {name, fileOf} = sourceOf(needs, pattern, pair);
  for (const file of DESCRIPTIONS) await fileOf(file);
  await fileOf(...ENCODER);
  await fileOf(...DECODER);
  return name;
}

interface ModelSource extends Pair {
  name: string;
  unfit: (problem: string) => Error;
  fileOf: ReturnType<typeof filesOf>;
}

function sourceOf(needs: LocalNeeds, pattern: string, pair: Pair): ModelSource {
  const [from, to] = [languageOf(pair.from), languageOf(pair.to)];
  const name = pattern.replaceAll('{from}', from).replaceAll('{to}', to);
  const unfit = (problem: string): Error =>
    backlotError(
      'ERR_INVALID_OPTION',
      `The model ${name} cannot translate ${pair.from} to ${pair.to}: ${problem}. Name another in translator.model${from === 'en' && !name.endsWith('-mul') ? ', such as Xenova/opus-mt-en-mul' : ''}, or use another provider.`,
    );
  return {from, to, name, unfit, fileOf: filesOf(needs, name, unfit)};
}

/** `exported` is the name that the file has in a folder straight from Optimum. */
function filesOf(
  needs: LocalNeeds,
  name: string,
  unfit: (problem: string) => Error,
): (file: string, exported?: string) => Promise<string> {
  const folder = resolve(needs.root, name);
  const isFolder = isAbsolute(name) || name.startsWith('.') || existsSync(folder);
  return async (file, exported = file) => {
    if (isFolder) {
      const path = [file, exported].map(own => join(folder, own)).find(existsSync);
      if (path) return path;
      throw unfit(`there is no ${join(folder, file)}`);
    }
    try {
      return await obtainModelFile(needs, name, file);
    } catch (error) {
      if (!isBacklotError(error) || ![401, 403, 404].includes(error.status ?? 0)) throw error;
      throw unfit(`Hugging Face has no such model with a public ${file} (HTTP ${error.status})`);
    }
  };
}
