// Brings a page's playback to the first frame of a segment, by the shortest way that gives the right picture.
import {renderError} from '../errors.js';
import type {Timeline} from '../motion-canvas/timeline.js';
import type {DrawTask, MeasureTask} from './protocol.js';

export interface PlayheadSteps {
  /** Runs a scene through, to load what it needs. */
  measure(scene: number): Promise<void>;
  draw(): Promise<unknown>;
  onFrame(): Promise<void>;
}

export class Playhead {
  readonly #measured = new Set<number>();
  readonly #played = new Set<number>();
  /** The playback since the last jump. `undrawn` are its scenes with frames that were passed over. */
  #run?: {firstScene: number; playedBefore: Set<number>; undrawn: Set<number>; isDrawn: boolean};

  constructor(
    private readonly timeline: Timeline,
    private readonly steps: PlayheadSteps,
  ) {}

  get hasPlayed(): boolean {
    return this.#played.size > 0;
  }

  /** Runs those of the scenes that this page has not run yet. */
  async prepare({prepare, timings}: Pick<MeasureTask, 'prepare' | 'timings'>): Promise<void> {
    this.timeline.adopt(timings);
    for (const scene of prepare) {
      if (this.#measured.has(scene)) continue;
      await this.measure(scene);
      const [{frames}, planned] = [this.timeline.timingOf(scene), timings[scene]!.frames];
      if (frames === planned) continue;
      throw renderError(
        'scene',
        `The scene ${this.timeline.scenes[scene]!.name} took ${planned} frames once and ${frames} another time. Make its length the same on every run, or render with --fresh --workers 1.`,
      );
    }
  }

  async measure(scene: number): Promise<void> {
    this.#run = undefined;
    await this.steps.measure(scene);
    this.#measured.add(scene);
  }

  /** Whether the task follows on from where the playback is. */
  canContinue({from, playFrom, sharing, rehearse}: DrawTask): boolean {
    const run = this.#run;
    const {frame, sceneIndex} = this.timeline;
    return (
      !!run &&
      frame < from &&
      run.firstScene <= playFrom &&
      playFrom <= sceneIndex &&
      !sharing.some(scene => run.playedBefore.has(scene)) &&
      !rehearse.some(scene => run.undrawn.has(scene))
    );
  }

  /** False if that takes a new page. */
  async goTo(task: DrawTask): Promise<boolean> {
    const {timeline} = this;
    if (!this.canContinue(task)) {
      if (task.sharing.some(scene => this.#played.has(scene))) return false;
      const playedBefore = new Set(this.#played);
      this.#run = {firstScene: task.playFrom, playedBefore, undrawn: new Set(), isDrawn: false};
      await timeline.enter(task.playFrom);
    }
    const run = this.#run!;
    while (timeline.frame < task.from) {
      const shown = this.#notePlayed();
      if (!run.isDrawn && shown.some(scene => task.rehearse.includes(scene)))
        await this.steps.draw();
      else if (!run.isDrawn) for (const scene of shown) run.undrawn.add(scene);
      await this.advance();
    }
    return true;
  }

  async advance(): Promise<void> {
    await this.timeline.advance();
    this.#run!.isDrawn = false;
    await this.steps.onFrame();
  }

  noteDrawn(): void {
    this.#notePlayed();
    this.#run!.isDrawn = true;
  }

  #notePlayed(): number[] {
    const shown = this.timeline.shown.map(scene => this.timeline.scenes.indexOf(scene));
    for (const scene of shown) this.#played.add(scene);
    return shown;
  }
}
