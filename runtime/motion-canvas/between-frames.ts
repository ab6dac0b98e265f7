// Shows a scene as it is between two frames. A scene only moves in whole frames, and at a higher frame
// rate its waits would end elsewhere. So its code stays where it is, and only its running tweens are moved on.
import {endThread, startThread, tween, useScene, useThread} from '@motion-canvas/core';
import type {Scene, Thread} from '@motion-canvas/core';
import {internalsOf} from './internals.js';

type Step = (this: Generator) => IteratorResult<unknown>;

/** A tween, and its thread's two clocks when it last ran. */
interface Running {
  generator: Generator;
  thread: Thread;
  fixed: number;
  time: number;
}

interface ThreadInternals {
  fixedTime: number;
}

export class BetweenFrames {
  readonly #running = new Map<Scene, Running[]>();
  readonly #ended = new WeakSet<Generator>();
  readonly #step: Step;

  constructor(scenes: Scene[]) {
    // Every tween is a generator of this function, so this sees each of its steps.
    const prototype = tween.prototype as {next: Step};
    const [step, running] = [(this.#step = prototype.next), this.#running];
    prototype.next = function () {
      const thread = useThread();
      const clocks = {fixed: thread.fixed, time: thread.time()};
      const result = step.call(this);
      if (!result.done) running.get(useScene())?.push({generator: this, thread, ...clocks});
      return result;
    };
    for (const scene of scenes) {
      const next = scene.next.bind(scene);
      scene.next = () => (running.set(scene, []), next());
    }
  }

  /** False if these scenes are sure to look the same until their next frame. */
  mayMove(scenes: Scene[]): boolean {
    return scenes.some(scene => this.#tweensOf(scene).length);
  }

  /** `seconds` count from the current frame, and must end before the next. Zero goes back to it. */
  moveTo(scenes: Scene[], seconds: number): void {
    for (const scene of scenes) {
      internalsOf(scene).execute(() => {
        const tweens = this.#tweensOf(scene);
        for (const running of tweens) this.#move(running, seconds);
        for (const {thread} of tweens) thread.runDeferred();
      });
    }
  }

  #tweensOf(scene: Scene): Running[] {
    return (this.#running.get(scene) ?? []).filter(
      ({thread}) => !thread.canceled && !thread.paused,
    );
  }

  #move(running: Running, seconds: number): void {
    const {generator, thread, fixed, time} = running;
    if (this.#ended.has(generator)) return;
    const clock = thread as unknown as ThreadInternals;
    const next = {fixed: clock.fixedTime, time: thread.time()};
    clock.fixedTime = fixed + seconds;
    thread.time(time + seconds);
    startThread(thread);
    try {
      // One that ends here would end in the next frame too, and leaves the time that it would leave there.
      if (this.#step.call(generator).done) this.#ended.add(generator);
      else thread.time(next.time);
    } finally {
      endThread(thread);
      clock.fixedTime = next.fixed;
    }
  }
}
