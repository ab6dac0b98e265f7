// Sends texts to the engine in batches, and asks again for what comes back wrong.
import pLimit from 'p-limit';
import type {TranslatorText} from '../option-types.js';
import {checkReply} from './check-reply.js';
import type {Batch, Engine} from './engine.js';
import type {Wanted} from './work.js';

const MOST_TEXTS = 50;
// Characters, which leaves a small model room to answer.
const MOST_TEXT = 6000;
const MOST_TRIES = 3;
// A batch that has failed is asked for again in this many parts, so that one bad text cannot spoil the rest for good.
const PARTS = 8;

export interface Asking extends Omit<Batch, 'texts' | 'context'> {
  contextOf: (batch: Wanted[]) => string[];
  /** `tries` counts from 1. */
  onTranslated: (translated: {wanted: Wanted; text: string}[], tries: number) => void;
  onGivenUp: (wanted: Wanted, problem: string) => void;
  signal?: AbortSignal;
}

/** After a failure no more is sent, but what is under way is waited for, since it is paid for. */
export async function askFor(
  all: Wanted[],
  engine: Engine,
  {contextOf, onTranslated, onGivenUp, signal, ...request}: Asking,
): Promise<void> {
  const inTurn = pLimit(engine.concurrency);
  const failures: unknown[] = [];

  async function ask(batch: Wanted[], tries: number): Promise<void> {
    const again = await inTurn(async () => {
      if (failures.length) return [];
      try {
        signal?.throwIfAborted();
        const texts = batch.map(toText);
        const reply = await engine.translate({...request, texts, context: contextOf(batch)});
        const verdicts = checkReply(reply, texts, {locale: request.to, terms: request.glossary});
        const judged = batch.map((wanted, at) => ({wanted, text: verdicts[at]!}));
        onTranslated(
          judged.flatMap(({wanted, text}) => (typeof text === 'string' ? {wanted, text} : [])),
          tries,
        );
        return judged.flatMap(({wanted, text}) =>
          typeof text === 'string' ? [] : {...wanted, problem: `The reply ${text.problem}.`},
        );
      } catch (error) {
        failures.push(error);
        return [];
      }
    });
    if (tries === MOST_TRIES || (!engine.mayVary && again.length < Math.max(2, batch.length)))
      return again.forEach(wanted => onGivenUp(wanted, wanted.problem));
    const size = tries + 1 === MOST_TRIES ? 1 : Math.ceil(batch.length / PARTS);
    await Promise.all(batchesOf(again, size).map(part => ask(part, tries + 1)));
  }

  await Promise.all(batchesOf(all, MOST_TEXTS).map(batch => ask(batch, 1)));
  if (failures.length) throw failures[0];
}

function toText(wanted: Wanted): TranslatorText {
  const text: Partial<Wanted> = {...wanted};
  delete text.files;
  delete text.own;
  return text as TranslatorText;
}

function batchesOf(all: Wanted[], mostTexts: number): Wanted[][] {
  const batches: Wanted[][] = [];
  let length = Infinity;
  for (const wanted of all) {
    length += wanted.text.length;
    if (length > MOST_TEXT || batches.at(-1)!.length === mostTexts) {
      batches.push([]);
      length = wanted.text.length;
    }
    batches.at(-1)!.push(wanted);
  }
  return batches;
}
