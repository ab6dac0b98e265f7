// Whisper's tokens: which may come next, and what they say. Text stands between two tokens of time.
import type {Cue} from '../align/timed-lines.js';

const SECONDS_PER_TOKEN = 0.02;

/** Tokens below `end` are text, and those from `firstTime` are times. */
export interface Vocabulary {
  end: number;
  firstTime: number;
  suppressed: number[];
  spellings: Map<number, string>;
}

/** The likeliest token that Whisper's rules allow after `tokens`. It changes `logits`. */
export function nextToken(
  logits: Float32Array,
  tokens: number[],
  {end, firstTime, suppressed}: Vocabulary,
): number {
  const forbid = (from: number, to?: number): unknown => logits.fill(-Infinity, from, to);
  for (const token of suppressed) logits[token] = -Infinity;
  forbid(end + 1, firstTime);
  const isTime = (token?: number): boolean => token === undefined || token >= firstTime;
  const lastTime = tokens.findLast(isTime) ?? firstTime;
  if (!tokens.length) forbid(0, firstTime);
  else if (!isTime(tokens.at(-1))) forbid(firstTime, lastTime + 1);
  else if (isTime(tokens.at(-2))) forbid(firstTime);
  else {
    forbid(0, end);
    forbid(firstTime, lastTime);
  }

  const bestIn = (from: number, to: number): number => {
    let best = from;
    for (let token = from; token < to; token++) if (logits[token]! > logits[best]!) best = token;
    return best;
  };
  const [text, time] = [bestIn(0, firstTime), bestIn(firstTime, logits.length)];
  // The times share their likelihood among neighbours, so they count together.
  const odds = logits
    .subarray(firstTime)
    .reduce((sum, logit) => sum + Math.exp(logit - logits[text]!), 0);
  return odds > 1 || logits[text] === -Infinity ? time : text;
}

/** A last cue with no end lasts until `seconds`. */
export function cuesOf(
  tokens: number[],
  {firstTime, spellings}: Vocabulary,
  seconds: number,
): Cue[] {
  const cues: Cue[] = [];
  let [start, spelt] = [0, ''];
  for (const token of [...tokens, firstTime + seconds / SECONDS_PER_TOKEN]) {
    if (token < firstTime) {
      spelt += spellings.get(token) ?? '';
      continue;
    }
    const time = (token - firstTime) * SECONDS_PER_TOKEN;
    if (spelt) cues.push({text: textOf(spelt), start, end: time});
    [start, spelt] = [time, ''];
  }
  return cues;
}

/** GPT-2 spells each byte as itself, or, if it cannot be printed, as a letter from U+0100 on. */
const UNPRINTABLE = Array.from({length: 256}, (_, byte) => byte).filter(
  byte => byte <= 0x20 || (byte >= 0x7f && byte <= 0xa0) || byte === 0xad,
);

function textOf(spelt: string): string {
  const bytes = Array.from(
    spelt,
    letter => UNPRINTABLE[letter.charCodeAt(0) - 256] ?? letter.charCodeAt(0),
  );
  // A model that is stuck says the same until it runs out of tokens.
  return Buffer.from(bytes)
    .toString()
    .replace(/(.{2,60}?)\1{5,}/gu, '$1')
    .trim();
}
