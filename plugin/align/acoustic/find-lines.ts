// Finds the lines in a recording, in order. Any line may be missing, and anything may lie between two.
import {KINDS, type Codebook} from './codebook.js';
import {WIDTH, type Features} from './features.js';
import {FRAMES_PER_SECOND} from './spectrum.js';
import {scoreBetweenLines, Warp, type Template} from './warp.js';

/** How much of the script is listened for around the last line that was heard, in frames. */
const REACH = 30 * FRAMES_PER_SECOND;
const LONGEST_REACH = 600 * FRAMES_PER_SECOND;
/** While nothing is recognised, the reach grows by this many frames with each frame. */
const GROWTH = 8;
const SKIP = 6;
const FRAMES_AT_ONCE = 2000;

/** Frames, without `to`. */
export interface Span {
  from: number;
  to: number;
}

interface Found extends Span {
  line: number;
  previous?: Found;
}

/** The best way to have passed some lines, for each frame at which it changed. */
interface Passing {
  frame: number;
  last?: Found;
}

export interface Search {
  features: Features;
  codebook: Codebook;
  /** The score by frame that a line has to beat. */
  otherSpeech: number;
}

/** Scores count from what the frames get outside any line, so the score between lines stays level. */
export async function findLines(
  {features, codebook, otherSpeech}: Search,
  templates: Template[],
  onProgress: (share: number) => Promise<void>,
): Promise<(Span | undefined)[]> {
  const frames = features.length / WIDTH;
  const warps: (Warp | undefined)[] = [];
  const offsets = [0];
  for (const {kinds} of templates) offsets.push(offsets.at(-1)! + kinds.length);
  const passed = Float64Array.from(offsets, (_, count) => -SKIP * count);
  const histories: Passing[][] = offsets.map(() => [{frame: 0}]);
  const byKind = new Float32Array(KINDS);
  let [leader, leadSince, first] = [0, 0, 0];

  for (let frame = 0; frame < frames; frame++) {
    if (frame % FRAMES_AT_ONCE === 0) await onProgress(frame / frames);
    codebook.score(features, frame, byKind);
    const between = scoreBetweenLines(byKind, otherSpeech);
    for (let kind = 0; kind < KINDS; kind++) byKind[kind]! -= between;
    // A pause is no sign of being lost.
    if (between > otherSpeech) leadSince++;
    const reach = Math.min(LONGEST_REACH, Math.max(REACH, GROWTH * (frame - leadSince)));
    for (; offsets[first + 1]! < offsets[leader]! - REACH; first++) warps[first] = undefined;
    let last = leader;
    while (last < templates.length && offsets[last]! <= offsets[leader]! + reach) last++;

    for (let line = first; line < last; line++)
      (warps[line] ??= new Warp(templates[line]!)).advance(frame, passed[line]!, byKind);
    for (let line = last; warps[line]; line++) warps[line] = undefined;
    for (let line = first; line < templates.length; line++) {
      const warp = warps[line];
      const [spoken, skipped] = [warp?.scores.at(-1) ?? -Infinity, passed[line]! - SKIP];
      const best = Math.max(spoken, skipped);
      if (best <= passed[line + 1]!) {
        if (warp) continue;
        break;
      }
      if (best > passed[leader]!) [leader, leadSince] = [line + 1, frame];
      passed[line + 1] = best;
      const from = spoken === best ? warp!.entries.at(-1)! : Infinity;
      const previous = histories[line]!.findLast(({frame}) => frame <= from)!.last;
      const found = spoken === best ? {line, from, to: frame + 1, previous} : previous;
      // No way can have entered a line that is not listened for yet.
      if (!warps[line + 1]) histories[line + 1]!.length = 0;
      histories[line + 1]!.push({frame: frame + 1, last: found});
    }
    if (first) histories[first - 1]!.length = 0;
  }

  const spans = new Array<Span | undefined>(templates.length).fill(undefined);
  for (let found = histories.at(-1)!.at(-1)!.last; found; found = found.previous)
    spans[found.line] = {from: found.from, to: found.to};
  return spans;
}

export interface Path extends Span {
  /** For each frame. */
  states: Int32Array;
  /** By frame of speech. */
  score: number;
}

/** The way through a line that starts and ends at the span's ends. */
export function traceLine(
  {features, codebook}: Search,
  template: Template,
  {from, to}: Span,
): Path {
  const [warp, size] = [new Warp(template), template.kinds.length];
  const steps = new Uint8Array((to - from) * size);
  const byKind = new Float32Array(KINDS);
  for (let frame = from; frame < to; frame++) {
    codebook.score(features, frame, byKind);
    const row = steps.subarray((frame - from) * size);
    const between = scoreBetweenLines(byKind, 0);
    for (let kind = 0; kind < KINDS; kind++) byKind[kind]! -= between;
    warp.advance(frame, frame === from ? 0 : -Infinity, byKind, row);
  }
  const states = new Int32Array(to - from);
  for (let at = to - from - 1, state = size - 1; at >= 0; at--) {
    states[at] = state;
    state -= steps[at * size + state]!;
  }
  const spoken = states.filter(state => template.words[state]! >= 0).length;
  return {from, to, states, score: warp.scores.at(-1)! / spoken};
}
