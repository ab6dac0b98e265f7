import {useScene, useTime, waitFor, type Scene, type ThreadGenerator} from '@motion-canvas/core';
import {backlotError} from '../errors.js';
import {editorTexts} from '../i18n/backlot.slot.js';
import {runOf, timingOf} from '../motion-canvas/scene-timing.js';
import {isGuessing} from '../motion-canvas/second-run.js';
import {estimateWords} from '../speech/words.js';
import {cuesSoFar} from './cues.js';
import {nearestPhrase, timesOfPhrase, type Said} from './find-words.js';
import {narration} from './narration.js';

// Seconds. Words that have only just passed are still the ones that are meant.
const JUST_PASSED = 0.05;

/** How often each scene has called it in this run. */
const calls = new WeakMap<Scene, number>();
/** The words of each translated line. */
const estimated = new WeakMap<object, Said['words']>();

/**
 * Waits until a running `say`, or the project's narration, reaches these words.
 *
 * @example
 * yield* waitUntilSaid('the second card');
 */
export function* waitUntilSaid(words: string): ThreadGenerator {
  if (typeof words !== 'string' || !/[\p{L}\p{N}]/u.test(words))
    throw backlotError('ERR_INVALID_INPUT', 'waitUntilSaid needs some words, as a string.');
  const scene = useScene();
  // By its number, since a translation may change the words.
  const name = `waitUntilSaid #${countCall(scene)}`;
  const reached = useTime();
  const planned = timingOf(scene)?.events.find(([other]) => other === name)?.[1];
  let found = planned === undefined ? find(words, scene, reached) : {time: planned};
  if (!found) {
    // A `say` beside it in `all` may not have begun yet.
    yield;
    found = find(words, scene, reached);
  }
  if (!found) {
    if (isGuessing(scene) || editorTexts?.standInLocaleOf(words)) return;
    throw neverSaid(words, scene);
  }
  const time = Math.max(reached, found.time);
  runOf(scene)?.events.push({name, reached, ...found, time});
  yield* waitFor(Math.max(0, time - useTime()));
}

function countCall(scene: Scene): number {
  if (!calls.has(scene)) scene.onReset.subscribe(() => calls.set(scene, 0));
  calls.set(scene, (calls.get(scene) ?? 0) + 1);
  return calls.get(scene)!;
}

/** The next time that they are said, or else the last. */
function find(
  words: string,
  scene: Scene,
  now: number,
): {time: number; followsSay?: boolean} | undefined {
  const [inSays, ...inNarration] = sourcesOf(scene).map(lines => timesOfPhrase(words, lines));
  const recorded = inNarration.find(times => times.length) ?? [];
  const isToCome = (time: number): boolean => time >= now - JUST_PASSED;
  const time =
    inSays!.find(isToCome) ?? recorded.find(isToCome) ?? inSays!.at(-1) ?? recorded.at(-1);
  return time === undefined ? undefined : {time, followsSay: inSays!.includes(time)};
}

/** The scene's own speech, the narration as recorded, and its translation, each from the scene's start. */
function sourcesOf(scene: Scene): Said[][] {
  const sceneStart = scene.firstFrame / scene.playback.fps;
  const {lines = [], locale = ''} = narration.current ?? {};
  const translated = lines.filter(({text, original}) => text !== original.text);
  return [
    cuesSoFar(scene).flatMap(({start, spoken}) => (spoken ? {start, words: spoken.words} : [])),
    lines.map(({original: {start, words}}) => ({start: start - sceneStart, words})),
    translated.map(line => {
      const {start, end} = line.original;
      const words = estimated.get(line) ?? estimateWords(line.text, locale, 0, end - start);
      estimated.set(line, words);
      return {start: start - sceneStart, words};
    }),
  ];
}

function neverSaid(words: string, scene: Scene): Error {
  const nearest = nearestPhrase(words, sourcesOf(scene).flat());
  const remedy = nearest
    ? `The nearest words are "${nearest}".`
    : 'Start a say before it, or run "motion-backlot align" for the recording.';
  return backlotError('ERR_SPEECH', `waitUntilSaid: "${words}" is never said. ${remedy}`);
}
