// Whisper on the CPU, from the ONNX files that Hugging Face's Optimum exports.
import {existsSync, statSync} from 'node:fs';
import {join} from 'node:path';
import * as v from 'valibot';
import {backlotError, messageOf} from '../../runtime/errors.js';
import type {Sound} from '../align/acoustic/spectrum.js';
import type {Cue} from '../align/timed-lines.js';
import {readTextFile} from '../files/text-file.js';
import {obtainModelFile, type ModelNeeds} from '../models/model-files.js';
import {DECODER_SESSION, loadOnnx, type Session, type Tensor} from '../models/onnx.js';
import {recognizeToTheEnd} from './to-the-end.js';
import type {Recognizer} from './transcribe.js';
import {FRAMES, whisperInput} from './whisper-input.js';
import {cuesOf, nextToken, type Vocabulary} from './whisper-tokens.js';

const DEFAULT_MODEL = 'Xenova/whisper-small';
/** It hears 30 s, and often drops the words at the very end. */
const LONGEST_SECONDS = 28;
const MOST_TOKENS = 440;

const configSchema = v.object({
  num_mel_bins: v.number(),
  d_model: v.number(),
  decoder_attention_heads: v.number(),
});
const generationSchema = v.object({
  decoder_start_token_id: v.number(),
  eos_token_id: v.number(),
  no_timestamps_token_id: v.number(),
  suppress_tokens: v.array(v.number()),
  /** Both are absent in the models for English alone. */
  lang_to_id: v.optional(v.record(v.string(), v.number())),
  task_to_id: v.optional(v.object({transcribe: v.number()})),
});
/** Where Whisper's name for a language is not the usual one. */
const LANGUAGES: Record<string, string> = {nb: 'no', fil: 'tl', jv: 'jw'};

/** `model` is a folder, or a repository on Hugging Face. */
export async function whisperRecognizer(
  needs: ModelNeeds & {root: string},
  {model = DEFAULT_MODEL, language}: {model?: string; language: string},
): Promise<Recognizer> {
  const {Tensor, InferenceSession} = loadOnnx(needs.root, 'Transcribing on this machine');
  const isFolder = statSync(model, {throwIfNoEntry: false})?.isDirectory();
  const unfit = (problem: string): Error =>
    backlotError(
      'ERR_INVALID_OPTION',
      `${model} ${problem}. Name a model such as ${DEFAULT_MODEL}, or a folder with a copy of one.`,
    );
  if (!isFolder && !/^\w[\w.-]*\/[\w.-]+$/.test(model))
    throw unfit('is no folder, and no repository on Hugging Face');

  async function pathOf(file: string): Promise<string> {
    if (!isFolder) return obtainModelFile(needs, model, file);
    if (existsSync(join(model, file))) return join(model, file);
    throw unfit(`has no ${file}`);
  }
  async function read<Output>(
    file: string,
    schema: v.GenericSchema<unknown, Output>,
  ): Promise<Output> {
    const text = readTextFile(await pathOf(file), {
      name: file,
      code: 'ERR_INVALID_OPTION',
      maxMegabytes: 16,
    });
    const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), text);
    if (parsed.success) return parsed.output;
    throw unfit(`has a ${file} that is not Whisper's`);
  }
  async function open(name: string): Promise<Session> {
    const path = await pathOf(`onnx/${name}_quantized.onnx`);
    return InferenceSession.create(path, DECODER_SESSION).catch((error: unknown) => {
      throw unfit(`cannot be loaded (${messageOf(error)})`);
    });
  }

  const config = await read('config.json', configSchema);
  const generation = await read('generation_config.json', generationSchema);
  const {lang_to_id: languages, task_to_id: tasks} = generation;
  const languageToken = languages?.[`<|${LANGUAGES[language] ?? language}|>`];
  if (languages ? !languageToken : language !== 'en')
    throw unfit(`does not know the language "${language}"`);
  const prompt = [
    generation.decoder_start_token_id,
    languageToken ?? [],
    tasks?.transcribe ?? [],
  ].flat();
  const spellings = Object.entries(await read('vocab.json', v.record(v.string(), v.number())));
  const vocabulary: Vocabulary = {
    end: generation.eos_token_id,
    firstTime: generation.no_timestamps_token_id + 1,
    suppressed: generation.suppress_tokens,
    spellings: new Map(spellings.map(([spelling, token]) => [token, spelling])),
  };
  const [encoder, decoder] = [await open('encoder_model'), await open('decoder_model_merged')];
  const heads = config.decoder_attention_heads;
  const nothing = new Tensor('float32', new Float32Array(), [1, heads, 0, config.d_model / heads]);
  const pastNames = decoder.inputNames.filter(name => name.startsWith('past_key_values'));

  async function decode(heard: Tensor): Promise<number[]> {
    const past = Object.fromEntries(pastNames.map(name => [name, nothing]));
    const tokens: number[] = [];
    while (tokens.length < MOST_TOKENS) {
      const isFirst = !tokens.length;
      const input = isFirst ? prompt : tokens.slice(-1);
      const outputs = await decoder.run({
        ...past,
        encoder_hidden_states: heard,
        input_ids: new Tensor('int64', BigInt64Array.from(input, BigInt), [1, input.length]),
        use_cache_branch: new Tensor('bool', Uint8Array.of(Number(!isFirst)), [1]),
      });
      // What it has made of the sound is only given once.
      for (const name of pastNames)
        if (isFirst || name.includes('decoder'))
          past[name] = outputs[name.replace('past_key_values', 'present')]!;
      const {data, dims} = outputs.logits!;
      const token = nextToken((data as Float32Array).subarray(-dims[2]!), tokens, vocabulary);
      if (token === vocabulary.end) break;
      tokens.push(token);
    }
    return tokens;
  }

  async function recognize({rate, samples}: Sound): Promise<Cue[]> {
    const bands = config.num_mel_bins;
    const input = new Tensor('float32', whisperInput(samples, bands), [1, bands, FRAMES]);
    const outputs = await encoder.run({input_features: input});
    return cuesOf(await decode(outputs.last_hidden_state!), vocabulary, samples.length / rate);
  }

  return {
    longestSeconds: LONGEST_SECONDS,
    givesTimes: true,
    recognize: piece => recognizeToTheEnd(piece, recognize),
  };
}
