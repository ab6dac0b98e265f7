// A player sets the volume of the project's track anew on every frame.
import type {Player} from '@motion-canvas/core';

export function scaleTrackVolume({audio}: Player, factor: () => number): void {
  const setVolume = audio.setVolume.bind(audio);
  audio.setVolume = volume => setVolume(volume * factor());
}

/** A player neither plays nor follows its track outside that track's range. */
export function leaveTrackOut({audio}: Player, isLeftOut: () => boolean): void {
  const isInRange = audio.isInRange.bind(audio);
  audio.isInRange = time => !isLeftOut() && isInRange(time);
}
