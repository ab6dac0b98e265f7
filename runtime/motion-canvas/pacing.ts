// Away from the project's track, a player goes one frame on whenever the screen lets it: too fast at
// 10 frames a second, too slow at 24 or in a heavy scene. Sound cannot follow that without stutter.
import type {Player} from '@motion-canvas/core';

/** Seconds of the video that the track has reached, while the player follows it. */
export function trackTimeOf({audio, status}: Player): number | undefined {
  const leads = status.speed === 1 && audio.isReady() && audio.isInRange(status.time);
  return leads ? audio.getTime() : undefined;
}

/** `soundTime` gives the seconds to go to, if any. It is told whether the user has sought since. */
export function paceBy(
  player: Player,
  soundTime: (wasSought: boolean) => number | undefined,
): void {
  const {playback} = player;
  const progress = playback.progress.bind(playback);
  let reached = playback.frame;
  playback.progress = async () => {
    const isFree = playback.speed === 1 && trackTimeOf(player) === undefined;
    const time = isFree ? soundTime(playback.frame !== reached) : undefined;
    if (time === undefined) await progress();
    else while (playback.frame + 1 <= time * playback.fps && !playback.finished) await progress();
    reached = playback.frame;
    return playback.finished;
  };
}
