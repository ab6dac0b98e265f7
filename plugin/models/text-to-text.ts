// Runs an encoder and a merged decoder, as Hugging Face's Optimum exports them to ONNX.
import {DECODER_SESSION, type Onnx, type Session, type Tensor} from './onnx.js';

export interface ModelShape {
  start: number;
  end: number;
  padding: number;
  heads: number;
  headSize: number;
}

/** From tokens to tokens. Undefined if the model does not come to an end. */
export type Generate = (tokens: number[]) => Promise<number[] | undefined>;

export interface TextToText {
  generate: Generate;
  release(): Promise<void>;
}

const PAST = 'past_key_values';
const MOST_POSITIONS = 512;

export async function openTextToText(
  {InferenceSession, Tensor}: Onnx,
  paths: {encoder: string; decoder: string},
  shape: ModelShape,
): Promise<TextToText> {
  const encoder = await InferenceSession.create(paths.encoder, DECODER_SESSION);
  const decoder = await InferenceSession.create(paths.decoder, DECODER_SESSION);
  const pastNames = decoder.inputNames.filter(name => name.startsWith(PAST));
  const row = (numbers: number[]): Tensor =>
    new Tensor('int64', BigInt64Array.from(numbers, BigInt), [1, numbers.length]);

  async function generate(tokens: number[]): Promise<number[] | undefined> {
    if (tokens.length >= MOST_POSITIONS) return undefined;
    const source = [...tokens, shape.end];
    const mask = row(source.map(() => 1));
    const encoded = await run(encoder, {input_ids: row(source), attention_mask: mask});
    const inputs: Record<string, Tensor> = {
      encoder_hidden_states: encoded.last_hidden_state!,
      encoder_attention_mask: mask,
    };
    for (const name of pastNames)
      inputs[name] = new Tensor('float32', new Float32Array(), [1, shape.heads, 0, shape.headSize]);

    const written: number[] = [];
    while (written.length < Math.min(3 * source.length + 10, MOST_POSITIONS)) {
      const isFirst = !written.length;
      inputs.input_ids = row([written.at(-1) ?? shape.start]);
      inputs.use_cache_branch = new Tensor('bool', Uint8Array.of(Number(!isFirst)), [1]);
      const outputs = await run(decoder, inputs);
      const next = likeliest(outputs.logits!.data as Float32Array, shape.padding);
      if (next === shape.end) return written;
      written.push(next);
      // Only the first step gives the encoder's keys and values.
      for (const name of pastNames)
        if (isFirst || !name.includes('.encoder.'))
          inputs[name] = outputs[name.replace(PAST, 'present')]!;
    }
    return undefined;
  }

  return {
    generate,
    release: async () => void (await Promise.all([encoder.release(), decoder.release()])),
  };
}

/** Exports differ in the inputs that they take. */
function run(session: Session, inputs: Record<string, Tensor>): Promise<Record<string, Tensor>> {
  const taken = Object.entries(inputs).filter(([name]) => session.inputNames.includes(name));
  return session.run(Object.fromEntries(taken));
}

/** Marian gives its padding a high score, and means it never to be chosen. */
function likeliest(scores: Float32Array, padding: number): number {
  scores[padding] = -Infinity;
  let best = 0;
  for (let token = 1; token < scores.length; token++)
    if (scores[token]! > scores[best]!) best = token;
  return best;
}
