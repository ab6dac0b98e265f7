// The sounds of `sound()`, which Canvas Commons has, and Motion Canvas from 3.18 on. The host hands them only to its own exporters.
import type {Scene} from '@motion-canvas/core';

interface RegisteredSound {
  audio: string | null;
  /** Seconds from the start of the video. */
  offset: number;
  /** The trim, in seconds of the file. */
  start?: number;
  end?: number;
  /** Decibels. */
  gain?: number;
  /** With the detuning in it. */
  realPlaybackRate: number;
}

/** As a cue, with `start` from the start of the scene. */
export interface HostSound {
  url: string;
  start: number;
  duration: number;
  isOpenEnded: boolean;
  gain: number;
  offset: number;
  rate: number;
  isNative: true;
}

/** Those of the scene's last run. */
export function hostSoundsIn(scene: Scene): HostSound[] {
  const {sounds} = scene as {sounds?: {getSounds(): RegisteredSound[]}};
  return (sounds?.getSounds() ?? []).flatMap(sound => {
    const {audio, offset, start = 0, end = Infinity, gain = 0, realPlaybackRate: rate} = sound;
    // `cached` gave null, which is a finding of its own.
    if (!audio) return [];
    return {
      url: audio,
      start: offset - scene.firstFrame / scene.playback.fps,
      duration: end === Infinity ? 0 : (end - start) / rate,
      isOpenEnded: end === Infinity,
      // As its FFmpeg exporter has it. Its editor divides by 10.
      gain: 10 ** (gain / 20),
      offset: start,
      rate,
      isNative: true,
    };
  });
}
