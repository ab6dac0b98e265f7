// A player sets the volume of the project's track anew on every frame.
import type {Player} from '@motion-canvas/core';

export function scaleTrackVolume({audio}: Player, factor: () => number): void {
  const setVolume = audio.setVolume.bind(audio);
  audio.setVolume = volume => setVolume(volume * factor());
}
