// Brings a page's playback to a frame as Motion Canvas's renderer does: the scenes run once, in order,
// and then the one that is wanted runs up to that frame with nothing drawn.
import {renderError} from '../errors.js';
import type {Timeline} from '../motion-canvas/timeline.js';
import type {Stretch} from './protocol.js';

export interface PlayheadSteps {
  /** Runs a scene through, to load what it needs. */
  measure(scene: number): Promise<void>;
  onFrame(): Promise<void>;
}

export class Playhead {
  #measured = 0;
  #hasPlayed = false;
  /** The scene that the playback last jumped to. */
  #enteredAt?: number;

  constructor(
    private readonly timeline: Timeline,
    private readonly steps: PlayheadSteps,
  ) {}

  async measure(scene: number): Promise<void> {
    await this.steps.measure(scene);
    this.#measured = scene + 1;
  }

  /** Runs those of the scenes that this page has not run yet. */
  async prepare(lengths: number[]): Promise<void> {
    for (let scene = this.#measured; scene < lengths.length; scene++) {
      await this.measure(scene);
      const {frames} = this.timeline.timingOf(scene);
      if (frames === lengths[scene]) continue;
      throw renderError(
        'scene-length',
        `The scene ${this.timeline.scenes[scene]!.name} took ${lengths[scene]} frames once and ${frames} another time. Make its length the same on every run.`,
      );
    }
  }

  async goTo({lengths, playFrom, from}: Stretch): Promise<void> {
    const {timeline} = this;
    await this.prepare(lengths);
    if (this.#enteredAt === undefined) await timeline.enter((this.#enteredAt = 0));
    const isOnTheWay = this.#enteredAt <= playFrom && playFrom <= timeline.sceneIndex;
    const hasPlayedUpToIt = this.#hasPlayed && timeline.frame === from - 1;
    if (!hasPlayedUpToIt && !(isOnTheWay && timeline.frame < from))
      await timeline.enter((this.#enteredAt = playFrom));
    this.#hasPlayed = true;
    while (timeline.frame < from) await this.advance();
  }

  async advance(): Promise<void> {
    await this.timeline.advance();
    await this.steps.onFrame();
  }
}
