// Times a text in a recording with no model: a synthetic voice reads it, and that is warped onto the recording.
import {setImmediate as nextTurn} from 'node:timers/promises';
import type {Mark} from '../../../runtime/speech/words.js';
import {adapt, type Pair} from './adapt.js';
import {Codebook, SILENCE} from './codebook.js';
import {describe} from './features.js';
import {findLines, traceLine, type Path, type Search} from './find-lines.js';
import {BANDS, FRAMES_PER_SECOND, spectrumOf, type Sound} from './spectrum.js';
import type {Template} from './warp.js';

/** The first search knows only the reference's voice, and each learns the speaker's from the one before. */
const SEARCHES = 3;
/** Scores by frame. A line must beat that of other speech, which is a share of the usual line's. */
const FIRST_OTHER_SPEECH = -0.3;
const LEAST_OTHER_SPEECH = 0.55;
const OTHER_SPEECH_SHARE = 0.45;
/** The usual line scores about 2 in its own recording, and 0.7 where it fits another best. */
const LEAST_USUAL_SCORE = 0.95;
/** A factor on the reference's frequencies, which puts its male voice between men's and women's. */
const VOICE_SHIFT = 1.08;
/** The frames beside a line that show what the recording's silence is like. */
const MARGIN = 15;
/** Gives the reference the sounds of its language, which a short script lacks. */
const FILLER =
  'a b c d e f g h i j k l m n o p q r s t u v w x y z, 1 2 3 4 5 6 7 8 9 10 11 12 20 100 1000';
/** Seconds. */
const SHORTEST_ADDITION = 0.6;
const LONGEST_BREATH = 0.7;
/** A line fades out, so loud music hides about this much of its end. */
const FADE = 0.12;

export type Reader = (text: string) => {sound: Sound; marks: Mark[]};

export interface Stretch {
  start: number;
  end: number;
}

export interface Alignment {
  /** For each text, when its words are spoken. Undefined if it is not. */
  lines: (Mark[] | undefined)[];
  /** Sound that belongs to no text. */
  additions: Stretch[];
  /** How much of the sound is in a line, from 0 to 1. */
  coverage: number;
}

export async function alignTexts(
  sound: Sound,
  texts: string[],
  read: Reader,
  onProgress: (share: number) => void = () => {},
): Promise<Alignment> {
  // Also lets a signal end the process.
  const report = (step: number, share: number): Promise<void> => {
    onProgress((step + share) / (1 + SEARCHES));
    return nextTurn();
  };
  const readings = [];
  let length = 0;
  for (const text of [...texts, FILLER]) {
    await report(0, readings.length / (texts.length + 1));
    const {sound, marks} = read(text);
    const spectrum = spectrumOf(sound, VOICE_SHIFT);
    readings.push({spectrum, marks, first: length / BANDS});
    length += spectrum.length;
  }
  const whole = new Float32Array(length);
  for (const {spectrum, first} of readings) whole.set(spectrum, first * BANDS);
  const {recording, reference, silence, isLoud, masking} = describe(spectrumOf(sound), whole);
  const codebook = new Codebook(reference, silence);
  const readable = readings.slice(0, -1).flatMap(({spectrum, marks, first}, line) => {
    const kinds = codebook.kinds.subarray(first, first + spectrum.length / BANDS);
    const template = templateOf(kinds, marks);
    return template.kinds.length ? {line, marks, template} : [];
  });
  const templates = readable.map(({template}) => template);

  let paths: (Path | undefined)[] = [];
  for (let round = 0; round < SEARCHES; round++) {
    const otherSpeech = round
      ? Math.max(LEAST_OTHER_SPEECH, OTHER_SPEECH_SHARE * usualScoreOf(paths))
      : FIRST_OTHER_SPEECH;
    if (round)
      codebook.learnt = adapt(codebook.centres, recording, [...pairsOf(paths, templates, isLoud)]);
    const search: Search = {features: recording, codebook, otherSpeech};
    const spans = await findLines(search, templates, share => report(1 + round, share));
    paths = spans.map((span, at) => span && traceLine(search, templates[at]!, span));
  }
  if (usualScoreOf(paths) < LEAST_USUAL_SCORE) paths = [];

  const lines: Alignment['lines'] = texts.map(() => undefined);
  for (const [at, {line, marks, template}] of readable.entries())
    lines[line] = paths[at] && marksAlong(paths[at], template, marks);
  let next = sound.samples.length / sound.rate;
  for (const marks of lines.toReversed()) {
    if (!marks) continue;
    marks.at(-1)!.end = Math.min(next, marks.at(-1)!.end + FADE * masking);
    next = marks[0]!.start;
  }
  const isLeft = isLoud.slice();
  for (const path of paths) if (path) isLeft.fill(0, path.from, path.to);
  const count = (flags: Uint8Array): number => flags.reduce((sum, flag) => sum + flag, 0);
  return {
    lines,
    additions: stretchesOf(isLeft),
    coverage: 1 - count(isLeft) / (count(isLoud) || 1),
  };
}

function templateOf(kinds: Uint8Array, marks: Mark[]): Template {
  const states = marks.flatMap(({start, end}, word) => {
    const own = [
      ...kinds.subarray(Math.round(start * FRAMES_PER_SECOND), Math.round(end * FRAMES_PER_SECOND)),
    ];
    // A word's mark takes in the pause after it.
    while (own.at(-1) === SILENCE) own.pop();
    return own.length ? [{kind: SILENCE, word: -1}, ...own.map(kind => ({kind, word}))] : [];
  });
  while (states[0]?.kind === SILENCE) states.shift();
  return {
    kinds: Uint8Array.from(states, ({kind}) => kind),
    words: Int16Array.from(states, ({word}) => word),
  };
}

function* pairsOf(
  paths: (Path | undefined)[],
  templates: Template[],
  isLoud: Uint8Array,
): Generator<Pair> {
  for (const [line, path] of paths.entries()) {
    if (!path) continue;
    for (const [at, state] of path.states.entries())
      yield [path.from + at, templates[line]!.kinds[state]!];
    for (let at = 1; at <= MARGIN; at++)
      for (const frame of [path.from - at, path.to + at])
        if (isLoud[frame] === 0) yield [frame, SILENCE];
  }
}

function marksAlong({from, states}: Path, {words}: Template, marks: Mark[]): Mark[] {
  const timed = new Map<number, Mark>();
  states.forEach((state, at) => {
    const [word, start] = [words[state]!, (from + at) / FRAMES_PER_SECOND];
    if (word < 0) return;
    if (!timed.has(word)) timed.set(word, {...marks[word]!, start});
    timed.get(word)!.end = start + 1 / FRAMES_PER_SECOND;
  });
  return [...timed.values()];
}

function stretchesOf(isLeft: Uint8Array): Stretch[] {
  const runs: (Stretch & {heard: number})[] = [];
  isLeft.forEach((isHeard, frame) => {
    if (!isHeard) return;
    const [start, end] = [frame / FRAMES_PER_SECOND, (frame + 1) / FRAMES_PER_SECOND];
    if (!(start - (runs.at(-1)?.end ?? -Infinity) < LONGEST_BREATH))
      runs.push({start, end, heard: 0});
    runs.at(-1)!.end = end;
    runs.at(-1)!.heard += end - start;
  });
  return runs.filter(({heard}) => heard >= SHORTEST_ADDITION).map(({start, end}) => ({start, end}));
}

function usualScoreOf(paths: (Path | undefined)[]): number {
  const found = paths.flatMap(path => path ?? []);
  const frames = found.reduce((sum, {states}) => sum + states.length, 0);
  return found.reduce((sum, {states, score}) => sum + (states.length * score) / frames, 0);
}
