// Lets a plan run all the scenes of a player or renderer several times, as a part of one measuring.
import type {PlaybackManager, Scene} from '@motion-canvas/core';

/** `around` gets a function that measures what has changed, or with `isWhole` every scene. */
export function aroundMeasuring(
  playback: PlaybackManager,
  around: (measure: (isWhole: boolean) => Promise<void>) => Promise<void>,
): void {
  const recalculate = playback.recalculate.bind(playback);
  playback.recalculate = () =>
    around(isWhole => {
      // Past the scene's own `reload`, which a player puts off while it measures.
      for (const scene of isWhole ? playback.onScenesRecalculated.current : [])
        (Object.getPrototypeOf(scene) as Scene).reload.call(scene);
      return recalculate();
    });
}
