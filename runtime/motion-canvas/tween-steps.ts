// `tween` does not tell in advance at which points it will stop, so this repeats its arithmetic.
import {usePlayback, useThread} from '@motion-canvas/core';

/** What a `tween` that starts now will hand its callback. */
export function progressOfFrames(seconds: number): number[] {
  const [thread, {deltaTime}] = [useThread(), usePlayback()];
  const steps = [0];
  for (let time = thread.fixed - thread.time(); time < seconds; time += deltaTime)
    if (time > 0) steps.push(time / seconds);
  return [...steps, 1];
}
