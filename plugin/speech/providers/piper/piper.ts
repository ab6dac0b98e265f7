// Neural voices that run on the CPU. They are VITS models, which also decide how long each phoneme lasts.
import {readFile} from 'node:fs/promises';
import {wavHeader} from '../../../../runtime/cache/wav.js';
import {backlotError, messageOf} from '../../../../runtime/errors.js';
import type {Mark} from '../../../../runtime/speech/words.js';
import type {ModelNeeds} from '../../../models/model-files.js';
import {loadOnnx, withOutput, type Onnx, type Session} from '../../../models/onnx.js';
import type {Provider} from '../../provider.js';
import {checkEspeak, loadEspeak, runEspeak, type Engine} from '../espeak.js';
import {sentencesOf, type Phoneme} from './phonemes.js';
import {findVoice, type Voice} from './voices.js';

/** The value in the model that holds each symbol's length, in steps of the sound. */
const DURATIONS = '/Ceil_output_0';
// Seconds.
const PAUSE_AFTER = 0.2;
// The models' own level differs by voice, and is low.
const PEAK = 0.7;

interface Sentence {
  samples: Float32Array;
  /** For each phoneme, in seconds. Absent if the model does not tell. */
  spans?: {start: number; end: number}[];
}

/** `folder` holds the voices, in place of Hugging Face. */
export function piper(needs: ModelNeeds & {root: string}, folder?: string): Provider {
  const {root} = needs;
  let engine: Promise<Engine> | undefined;
  /** Only the last voice stays loaded, since each takes a few hundred megabytes. */
  let loaded: {path: string; session: Session} | undefined;

  return {
    name: 'piper',
    maxLength: Infinity,
    concurrency: 1,
    isLocal: true,
    check({speed}) {
      checkEspeak(
        root,
        'Piper needs eSpeak for its phonemes. To install it and the runtime,',
        'onnxruntime-node',
      );
      if (speed < 0.5 || speed > 2)
        throw backlotError(
          'ERR_INVALID_OPTION',
          `piper takes a speed from 0.5 to 2, not ${speed}.`,
        );
    },
    async record(line) {
      const onnx = loadOnnx(root, 'Piper');
      const voice = await findVoice(needs, line, folder);
      if (loaded?.path !== voice.modelPath) {
        await loaded?.session.release();
        loaded = undefined;
        loaded = {path: voice.modelPath, session: await openModel(onnx, voice)};
      }
      const {text, speed} = line;
      const spelt = runEspeak(await (engine ??= loadEspeak(root)), {
        ...line,
        speed: 2.5,
        voice: voice.config.espeak!.voice,
      });
      const rate = voice.config.audio.sample_rate;
      const [chunks, marks]: [Float32Array[], Mark[]] = [[], []];
      let start = 0;
      for (const all of sentencesOf(text, spelt)) {
        const phonemes = all.filter(({symbol}) => symbol in voice.config.phoneme_id_map);
        const {samples, spans} = await speak(onnx, loaded.session, voice, phonemes, speed);
        if (spans) marks.push(...marksOf(text, phonemes, spans, start));
        chunks.push(samples, new Float32Array(Math.round(PAUSE_AFTER * rate)));
        start += samples.length / rate + PAUSE_AFTER;
      }
      return {
        audio: toWav(chunks.length ? chunks : [new Float32Array(PAUSE_AFTER * rate)], rate),
        marks,
      };
    },
  };
}

async function openModel({InferenceSession}: Onnx, {modelPath}: Voice): Promise<Session> {
  const model = await readFile(modelPath);
  try {
    return await InferenceSession.create(
      model.includes(DURATIONS) ? withOutput(model, DURATIONS) : model,
      {logSeverityLevel: 3},
    );
  } catch (error) {
    throw backlotError(
      'ERR_SPEECH',
      `${modelPath} cannot be loaded (${messageOf(error)}). Delete it, and download it again.`,
    );
  }
}

async function speak(
  {Tensor}: Onnx,
  session: Session,
  {config, speaker}: Voice,
  phonemes: Phoneme[],
  speed: number,
): Promise<Sentence> {
  const {phoneme_id_map: idsOf, inference} = config;
  // A start, an end, and a pad after each symbol.
  const groups = ['^', ...phonemes.map(({symbol}) => symbol)].map(symbol => [
    ...idsOf[symbol]!,
    ...idsOf._!,
  ]);
  const ids = [...groups.flat(), ...idsOf.$!];
  const whole = (values: number[]): BigInt64Array => BigInt64Array.from(values, BigInt);
  const outputs = await session.run({
    input: new Tensor('int64', whole(ids), [1, ids.length]),
    input_lengths: new Tensor('int64', whole([ids.length]), [1]),
    scales: new Tensor(
      'float32',
      Float32Array.of(inference.noise_scale, inference.length_scale / speed, inference.noise_w),
      [3],
    ),
    ...(session.inputNames.includes('sid') && {sid: new Tensor('int64', whole([speaker]), [1])}),
  });
  const samples = outputs[session.outputNames[0]!]!.data as Float32Array;
  const steps = outputs[DURATIONS]?.data as Float32Array | undefined;
  if (!steps) return {samples};

  const sumOf = (values: Float32Array): number => values.reduce((sum, value) => sum + value, 0);
  const step = samples.length / sumOf(steps) / config.audio.sample_rate;
  let [next, time] = [0, 0];
  const spans = groups.map(({length}) => ({
    start: time,
    end: (time += step * sumOf(steps.subarray(next, (next += length)))),
  }));
  return {samples, spans: spans.slice(1)};
}

/** eSpeak joins small words such as "in the", so a mark reaches to the next one. */
function marksOf(
  text: string,
  phonemes: Phoneme[],
  spans: NonNullable<Sentence['spans']>,
  offset: number,
): Mark[] {
  const marks: Mark[] = [];
  for (const [at, {wordAt}] of phonemes.entries()) {
    if (wordAt === undefined) continue;
    const [start, end] = [offset + spans[at]!.start, offset + spans[at]!.end];
    if (marks.at(-1)?.from === wordAt) marks.at(-1)!.end = end;
    else marks.push({from: wordAt, to: text.length, start, end});
  }
  return marks.map((mark, at) => {
    const written = text.slice(mark.from, marks[at + 1]?.from);
    const words = marks[at + 1] ? written : written.split(/\p{Sentence_Terminal}(?:\s|$)|。/u)[0]!;
    return {
      ...mark,
      to: mark.from + Math.max(1, words.replace(/[^\p{L}\p{M}\p{N}]+$/u, '').length),
    };
  });
}

function toWav(chunks: Float32Array[], rate: number): Buffer {
  const peak = Math.max(
    0.01,
    ...chunks.map(chunk => chunk.reduce((most, value) => Math.max(most, Math.abs(value)), 0)),
  );
  const gain = (PEAK * 0x7fff) / peak;
  const data = Buffer.concat(
    chunks.map(chunk =>
      Buffer.from(Int16Array.from(chunk, value => Math.round(value * gain)).buffer),
    ),
  );
  return Buffer.concat([wavHeader(data.length, rate, 1), data]);
}
