// Learns each scene's length, with the fonts, clips, pictures and speech that its code depends on.
import type {Scene} from '@motion-canvas/core';
import {onEarlyRead, pendingValues} from '../motion-canvas/early-reads.js';
import {measuring} from '../motion-canvas/second-run.js';
import type {Timeline} from '../motion-canvas/timeline.js';
import {FastForward} from './fast-forward.js';
import type {FontLoads} from './fonts/font-loads.js';
import type {SceneLogs} from './scene-logs.js';

// A scene that is not the same twice could find something new for ever.
const MOST_RUNS = 200;
// A spoilt run goes on for a while, to start more loads. Not to its end: NaN may have taken that away.
const FRAMES_AFTER_EARLY_READ = 300;
const SPOILT = Symbol();

export interface Measuring {
  timeline: Timeline;
  fonts: FontLoads;
  logs: SceneLogs;
  onFrame: () => void;
  /** Milliseconds for which a scene may go on once a day has passed in it. One that counts frames needs them. */
  patience: number;
}

/** Runs the scene until a run needs nothing that had not loaded before it. Only that run's logs count. */
export async function measureScene(
  scene: Scene,
  {timeline, fonts, logs, onFrame, patience}: Measuring,
): Promise<void> {
  const places = new Set<string>();
  const failures: unknown[] = [];
  let spoiltAt: number | undefined;
  let isKnownToEnd = false;
  const stopListening = onEarlyRead(scene, place => {
    const key = `${timeline.frame} ${place}`;
    if (!places.has(key)) spoiltAt ??= timeline.frame;
    places.add(key);
  });

  for (let run = 1; ; run++) {
    const mayRunAgain = run < MOST_RUNS;
    spoiltAt = undefined;
    const speeches: Promise<unknown>[] = [];
    if (mayRunAgain)
      measuring.waitFor = loading =>
        speeches.push(loading.catch((error: unknown) => failures.push(error)));
    logs.hold();
    const fastForward = new FastForward(scene, timeline, patience);
    const failure = await timeline
      .measure(scene, () => {
        onFrame();
        if (!isKnownToEnd) fastForward.onFrame();
        // eslint-disable-next-line @typescript-eslint/only-throw-error -- caught just below
        if (mayRunAgain && timeline.frame > spoiltAt! + FRAMES_AFTER_EARLY_READ) throw SPOILT;
      })
      .then(
        () => undefined,
        (error: unknown) => ({error}),
      );
    measuring.waitFor = undefined;
    timeline.speed = 1;
    // All of them, so that what is paid for is stored though another line fails.
    await Promise.all(speeches);
    if (failures.length) throw failures[0];
    await pendingValues();
    const haveFontsChanged = await fonts.settle();
    if (fastForward.hasBegun && !failure) {
      isKnownToEnd = true;
      continue;
    }
    if (mayRunAgain && (haveFontsChanged || speeches.length || spoiltAt !== undefined)) continue;
    stopListening();
    logs.release();
    if (failure) throw failure.error;
    return;
  }
}
