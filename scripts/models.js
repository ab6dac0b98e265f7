// What the slow tests need to run models: the runtime, and a copy of some files of Hugging Face.
import {createWriteStream, existsSync, mkdirSync, renameSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {pipeline} from 'node:stream/promises';
import {fail, ROOT, succeeds} from './exec.js';

// Not a dependency of ours, since its install script downloads CUDA.
const RUNTIME = 'onnxruntime-node@1.31.1';
const FOLDER = join(ROOT, 'node_modules/.cache/backlot-models');

/** By repository. */
const FILES = {
  'rhasspy/piper-voices': ['ljspeech', 'john'].flatMap(name =>
    ['onnx', 'onnx.json'].map(ending => `en/en_US/${name}/medium/en_US-${name}-medium.${ending}`),
  ),
  'Xenova/whisper-tiny': [
    'config.json',
    'generation_config.json',
    'vocab.json',
    'onnx/encoder_model_quantized.onnx',
    'onnx/decoder_model_merged_quantized.onnx',
  ],
};

/**
 * Gives the variables with which the tests find them. `BACKLOT_TEST_MODELS` has the layout of `BACKLOT_MODELS`.
 * @returns {Promise<Record<string, string>>}
 */
export async function ensureModels() {
  const runtime = join(FOLDER, RUNTIME);
  const flags = ['--prefix', runtime, '--ignore-scripts', '--no-audit', '--no-fund'];
  const isThere = existsSync(join(runtime, 'package-lock.json'));
  if (!isThere && !succeeds('npm', ['install', ...flags, RUNTIME]))
    fail(`Could not install ${RUNTIME}.`);
  for (const [repository, files] of Object.entries(FILES))
    for (const file of files) await download(repository, file);
  return {
    BACKLOT_TEST_MODELS: join(FOLDER, 'hub'),
    BACKLOT_TEST_RUNTIME: join(runtime, 'node_modules'),
  };
}

/**
 * @param {string} repository
 * @param {string} file
 * @returns {Promise<void>}
 */
async function download(repository, file) {
  const path = join(FOLDER, 'hub', repository, file);
  if (existsSync(path)) return;
  console.log(`Downloading ${repository}/${file}…`);
  const hub = process.env.HF_ENDPOINT || 'https://huggingface.co';
  const {ok, status, body} = await fetch(`${hub}/${repository}/resolve/main/${file}`);
  if (!ok || !body) return fail(`Could not download ${repository}/${file}: HTTP ${status}.`);
  mkdirSync(dirname(path), {recursive: true});
  await pipeline(body, createWriteStream(`${path}.part`));
  renameSync(`${path}.part`, path);
}
