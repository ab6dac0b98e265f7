import {useScene, useTime, waitFor, type Scene, type ThreadGenerator} from '@motion-canvas/core';
import {backend} from '../cache/backlot.slot.js';
import {yieldable, type Yieldable} from '../cache/yieldable.js';
import {backlotError} from '../errors.js';
import {runOf, timingOf, type PlannedSpeech} from '../motion-canvas/scene-timing.js';
import {runAgainAfter} from '../motion-canvas/second-run.js';
import {
  obtainSpeech,
  requestFor,
  storedSpeech,
  type LineRequest,
  type SpeakOptions,
} from '../speech/recordings.js';
import type {Speech, Word} from '../speech/types.js';
import {estimateDuration} from '../speech/words.js';
import {addCue} from './cues.js';
import {follow} from './preview.js';

const SILENCE: Speech = {url: '', duration: 0, words: []};

export interface SayOptions extends SpeakOptions {
  /** A factor on the level. Default: 1. */
  gain?: number;
  /** What subtitles show in place of the text. `false` shows nothing. */
  caption?: string | false;
}

/**
 * Speaks a text at the scene's current time, and lasts as long as the speech.
 *
 * @example
 * yield* all(say('Welcome back.'), logo().scale(2, 1));
 */
export function* say(text: string, options: SayOptions = {}): ThreadGenerator {
  const {gain = 1, caption} = options;
  if (!(gain >= 0 && gain < Infinity))
    throw backlotError('ERR_INVALID_OPTION', 'say: gain must be 0 or more.');
  const request = requestFor('say', text, options);
  const {line} = request;
  const scene = useScene();
  const start = useTime();
  const {planned, note} = askFor(scene, line.text, start);
  // A translation may leave a line out.
  if (!line.text) return planned ? yield* waitFor(planned.duration) : undefined;

  let speech = storedSpeech(request);
  if (!speech) {
    const loading = load(request);
    // Going on with a guess finds the scene's other lines, which are then fetched side by side.
    if (runAgainAfter(scene, loading))
      return yield* waitFor(planned?.duration ?? estimateDuration(line.text, line.speed));
    speech = (yield loading) as Speech;
  }
  note(speech);
  const {url, duration} = speech;
  const {tempo = 1, ...played} = planned?.played ?? {start, duration};
  const shown = caption === false ? '' : (caption ?? line.text);
  const words = atPace(speech.words, tempo);
  const spoken = {text: line.text, caption: shown, locale: line.locale, words};
  addCue(scene, {url, ...played, gain, spoken, ...(tempo > 1 && {tempo})});
  follow(scene.playback);
  yield* waitFor(planned?.duration ?? duration);
}

/**
 * Gives the recording of a text, and plays nothing. `say` with the same text and options uses it too.
 *
 * @example
 * const {duration} = yield* speak(text);
 * yield* all(say(text), bar().end(1, duration));
 */
export function speak(text: string, options: SpeakOptions = {}): Yieldable<Speech> {
  const request = requestFor('speak', text, options);
  const {text: said} = request.line;
  const {planned, note} = askFor(runningScene(), said);
  const stored = said ? storedSpeech(request) : SILENCE;
  return yieldable(
    (stored ? Promise.resolve(stored) : load(request)).then(speech => {
      note(speech);
      if (!planned?.duration) return speech;
      // What is timed by it must take as long as in the default locale.
      const {duration} = planned;
      return {...speech, duration, words: atPace(speech.words, speech.duration / duration)};
    }),
  );
}

/** With shared timing, each call takes as long as the call of the same number does in the default locale. */
function askFor(
  scene: Scene | undefined,
  text: string,
  start?: number,
): {planned?: PlannedSpeech; note: (speech: Speech) => void} {
  const asked = {text, start, speech: SILENCE};
  const count = (scene && runOf(scene)?.speech.push(asked)) ?? 0;
  return {
    planned: scene && timingOf(scene)?.speech[count - 1],
    note: speech => (asked.speech = speech),
  };
}

function runningScene(): Scene | undefined {
  try {
    return useScene();
  } catch {
    return undefined;
  }
}

function atPace(words: Word[], tempo: number): Word[] {
  if (tempo === 1) return words;
  return words.map(word => ({...word, start: word.start / tempo, end: word.end / tempo}));
}

function load(request: LineRequest): Promise<Speech> {
  const loading = obtainSpeech(request);
  return backend.watch?.(loading) ?? loading;
}
