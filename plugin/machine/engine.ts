import type {TranslatorRequest} from '../option-types.js';

export type Batch = Omit<TranslatorRequest, 'fetch' | 'model' | 'apiKey'>;

/** In a reply, in the place of a text that the engine has not given. */
export interface NoText {
  /** Follows "The reply". */
  problem: string;
}

export interface Engine {
  /** Whether it heeds `maxLength`. */
  canShorten: boolean;
  /** False if it gives the same reply to the same text, so that asking again is no use. */
  mayVary: boolean;
  concurrency: number;
  /** One item for each text, in order. Nothing in it is trusted. */
  translate(batch: Batch): Promise<unknown>;
}

export function noText(problem: string): NoText {
  return {problem};
}
