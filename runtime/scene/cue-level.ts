// How loud a cue is at each moment. The preview and the render both ask here.
import type {Cue} from './cues.js';

export type Span = [start: number, end: number];

// Seconds. A sound is down before the first syllable, and does not come up between two sentences.
const DUCK_ATTACK = 0.2;
const DUCK_RELEASE = 0.5;
const SHORTEST_PAUSE = 1;

// 12 dB down.
const USUAL_DUCK = 0.25;

/** Undefined for a sound that does not duck. */
export function duckFactor(duck?: boolean | number): number | undefined {
  return typeof duck === 'number' ? duck : duck ? USUAL_DUCK : undefined;
}

/** When something is said, in order. */
export function speechSpans(cues: Cue[]): Span[] {
  const spans: Span[] = [];
  const speech = cues.filter(({spoken, gain}) => spoken && gain > 0);
  for (const {start, duration} of speech.sort((a, b) => a.start - b.start)) {
    const last = spans.at(-1);
    if (last && start - last[1] < SHORTEST_PAUSE) last[1] = Math.max(last[1], start + duration);
    else spans.push([start, start + duration]);
  }
  return spans;
}

/** A factor on the clip's samples. `time` counts from the start of the video. */
export function levelAt(cue: Cue, time: number, speech: Span[]): number {
  const {start, duration, gain, fadeIn, fadeOut, duck} = cue;
  let level = gain;
  if (fadeIn) level *= clamp((time - start) / fadeIn);
  if (fadeOut) level *= clamp((start + duration - time) / fadeOut);
  return duck === undefined ? level : level * duckedLevel(duck, time, speech);
}

export function duckedLevel(duck: number, time: number, speech: Span[]): number {
  return 1 - (1 - duck) * duckingAt(time, speech);
}

/** From 0, far from speech, to 1 within it. */
function duckingAt(time: number, speech: Span[]): number {
  const span = speech.find(span => time < span[1] + DUCK_RELEASE);
  if (!span) return 0;
  return clamp(1 - Math.max((span[0] - time) / DUCK_ATTACK, (time - span[1]) / DUCK_RELEASE));
}

function clamp(share: number): number {
  return Math.min(Math.max(share, 0), 1);
}
