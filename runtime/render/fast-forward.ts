// Tells a scene that never ends from a long one, without playing either to its end.
import type {Scene} from '@motion-canvas/core';
import {renderError} from '../errors.js';
import type {Timeline} from '../motion-canvas/timeline.js';

// Seconds. A scene that gets this far is fast-forwarded, to see whether it ends at all.
const LONG_SCENE = 1200;
const FAST_STEP = 60;
const LONGEST_SCENE = 86_400;

export class FastForward {
  #frames = 0;
  #deadline?: number;

  constructor(
    private readonly scene: Scene,
    private readonly timeline: Timeline,
    private readonly patience: number,
  ) {}

  /** If so, this run has not measured the scene. */
  get hasBegun(): boolean {
    return this.#frames > LONG_SCENE * this.scene.playback.fps;
  }

  onFrame(): void {
    const {name, playback} = this.scene;
    const steps = ++this.#frames - LONG_SCENE * playback.fps;
    if (steps <= 0) return;
    this.timeline.speed = FAST_STEP * playback.fps;
    if (steps * FAST_STEP < LONGEST_SCENE) return;
    if (performance.now() < (this.#deadline ??= performance.now() + this.patience)) return;
    throw renderError(
      'endless-scene',
      `The scene ${name} never ends. Look for waitFor(Infinity), or an endless loop that is run with yield* and not with spawn. If it does end, raise --timeout.`,
    );
  }
}
