// A player forgets a reload that comes while it measures its scenes, and then keeps the old picture.
// It also saves only the time events that the rest of that run reaches.
import type {Player} from '@motion-canvas/core';

/** Puts such reloads off. `onMeasured` hears how each measuring has ended. */
export function guardMeasuring({playback}: Player, onMeasured: (failure?: unknown) => void): void {
  let putOff: (() => void)[] | undefined;
  for (const scene of playback.onScenesRecalculated.current) {
    const reload = scene.reload.bind(scene);
    scene.reload = description =>
      putOff ? void putOff.push(() => scene.reload(description)) : reload(description);
  }

  const recalculate = playback.recalculate.bind(playback);
  playback.recalculate = async () => {
    putOff ??= [];
    try {
      await recalculate();
      onMeasured();
    } catch (error) {
      onMeasured(error);
      throw error;
    } finally {
      // By then the player has noted that it needs no measuring.
      setTimeout(() => {
        const reloads = putOff ?? [];
        putOff = undefined;
        for (const reload of reloads) reload();
      });
    }
  };
}
