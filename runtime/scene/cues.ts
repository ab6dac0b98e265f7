// The sounds that scenes have started, kept so that the preview and the renderer can place them.
import type {Scene} from '@motion-canvas/core';
import type {Spoken} from '../speech/types.js';

export interface Cue {
  url: string;
  /** Seconds from the start of the video. */
  start: number;
  duration: number;
  gain: number;
  /** Present if it is speech. */
  spoken?: Spoken;
  /** Seconds into the file at which it starts. */
  offset?: number;
  /** Seconds after which it goes back to `offset`. */
  loopLength?: number;
  /** True if it goes on until its file or the video ends, whatever `duration` says. */
  isOpenEnded?: boolean;
  /** A factor on its speed, and so on its pitch. */
  rate?: number;
  /** A factor on its speed that keeps its pitch. `duration` is what it takes with that. */
  tempo?: number;
  /** Seconds. */
  fadeIn?: number;
  fadeOut?: number;
  /** A factor on its level while something is said. */
  duck?: number;
  /** True for the project's track and for `sound()`, which `speech.duck` lowers. */
  isNative?: boolean;
}

interface SceneCues {
  /** With `start` from the start of the scene, which may itself move. */
  cues: Cue[];
  next: number;
}

type Playback = Scene['playback'];

const playbacks = new WeakMap<Playback, Map<Scene, SceneCues>>();

/** A scene runs many times, often only in part, so each run overwrites its cues in order. */
export function addCue(scene: Scene, cue: Cue): void {
  const scenes = playbacks.get(scene.playback) ?? new Map<Scene, SceneCues>();
  playbacks.set(scene.playback, scenes);
  if (!scenes.has(scene)) {
    const own: SceneCues = {cues: [], next: 0};
    scenes.set(scene, own);
    scene.onReset.subscribe(() => (own.next = 0));
    scene.onReloaded.subscribe(() => (own.cues = []));
  }
  const own = scenes.get(scene)!;
  own.cues[Math.min(own.next++, own.cues.length)] = cue;
}

/** With `start` from the start of the scene. */
export function cuesIn(scene: Scene): Cue[] {
  return playbacks.get(scene.playback)?.get(scene)?.cues ?? [];
}

/** Those of the run that is under way, without what an earlier run has met further on. */
export function cuesSoFar(scene: Scene): Cue[] {
  return cuesIn(scene).slice(0, playbacks.get(scene.playback)?.get(scene)?.next);
}

/** Gives an open-ended cue its duration, once the video's length in seconds is known. */
export function withEnd(cue: Cue, videoLength: number): Cue {
  return cue.isOpenEnded ? {...cue, duration: videoLength - cue.start} : cue;
}

export interface SoundParts {
  /** The project's own sound. */
  track?: Pick<Cue, 'url' | 'start'>;
  /** With `start` from the start of the video. */
  cues: Cue[];
  /** That of the `speech` option. */
  duck?: number;
  /** Of the video, in seconds. */
  length: number;
}

/** All that is mixed, each with its end. */
export function soundtrackOf({track, cues, duck, length}: SoundParts): Cue[] {
  const own = track ? [{...track, duration: 0, isOpenEnded: true, gain: 1, isNative: true}] : [];
  return [...own, ...cues.filter(({url}) => url)].map(cue =>
    withEnd(cue.isNative ? {...cue, duck} : cue, length),
  );
}

export function cuesOf(playback: Playback): Cue[] {
  return [...(playbacks.get(playback) ?? [])].flatMap(([scene, {cues}]) =>
    cues.map(cue => ({...cue, start: scene.firstFrame / playback.fps + cue.start})),
  );
}
