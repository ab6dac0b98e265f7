// Keeps one video's progress, and where its time goes.
import type {Heartbeat, PlayTask} from '../../../runtime/render/protocol.js';
import type {Segment} from '../plan/segments.js';
import type {RenderPlanning, RenderProgress, StepSeconds} from '../types.js';

type Count = Pick<RenderProgress, 'done' | 'total'>;

export interface MeterListeners {
  onPlanning: (progress: Count & Pick<RenderPlanning, 'step'>) => void;
  onProgress: (progress: Count) => void;
}

export class Meter {
  readonly seconds: StepSeconds = {start: 0, measure: 0, compare: 0, draw: 0, sound: 0, join: 0};
  readonly secondsByScene = new Map<number, number>();
  readonly #framesDone = new Map<number, number>();
  #range = {from: 0, frames: 0};
  #done = 0;

  constructor(private readonly listeners: MeterListeners) {}

  async time<T>(step: keyof StepSeconds, work: () => Promise<T>, scene?: number): Promise<T> {
    const startedAt = performance.now();
    try {
      return await work();
    } finally {
      const seconds = (performance.now() - startedAt) / 1000;
      this.seconds[step] += seconds;
      if (scene !== undefined)
        this.secondsByScene.set(scene, (this.secondsByScene.get(scene) ?? 0) + seconds);
    }
  }

  readonly onMeasuring = (done: number, total: number): void =>
    this.listeners.onPlanning({step: 'measure', done, total});

  begin(range: {from: number; frames: number}): void {
    this.#range = range;
  }

  /** For a page that is playing this task. */
  hear(task: PlayTask, {frame, done}: Heartbeat): void {
    const {from, frames: total} = this.#range;
    if (done === undefined)
      this.listeners.onPlanning({step: 'seek', done: Math.min(frame, task.from), total: task.from});
    else if (task.encode) this.noteDrawn(task, done);
    else this.listeners.onPlanning({step: 'compare', done: task.from - from + done, total});
  }

  /** By default all of its frames. The count never goes back. */
  readonly noteDrawn = (
    {from, frames}: Pick<Segment, 'from' | 'frames'>,
    done: number = frames,
  ): void => {
    const before = this.#framesDone.get(from) ?? 0;
    if (done <= before) return;
    this.#framesDone.set(from, done);
    this.listeners.onProgress({done: (this.#done += done - before), total: this.#range.frames});
  };
}
