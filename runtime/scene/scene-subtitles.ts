// The subtitles of `say` depend on nothing outside its scene, so the frames can be reused wherever that moves.
import type {Scene} from '@motion-canvas/core';
import {subtitlesOf} from '../subtitles/subtitles-of.js';
import type {Subtitle, Utterance} from '../subtitles/types.js';
import {cuesIn, type Cue} from './cues.js';
import {narrationCuesOf} from './narration.js';

/** Keeps a time that is a whole frame from falling a rounding error short of it. */
const NUDGE = 1e-6;

// Seconds. A line that is further from a scene changes none of its subtitles.
const REACH = 10;

/** Seconds from the scene's start. */
export function timeIn({playback, firstFrame}: Scene): number {
  return (playback.frame - firstFrame) / playback.fps + NUDGE;
}

/** Gives a function that gives the subtitle of the moment. */
export function followSubtitles(scene: Scene): () => Subtitle | undefined {
  let known = {key: '', narrated: [] as Cue[], subtitles: [] as Subtitle[]};
  return () => {
    const sceneEnd = (scene.lastFrame - scene.firstFrame) / scene.playback.fps;
    // What is said after `finishScene` is known only once it has played, and a render leaves it out.
    const utterances = cuesIn(scene).flatMap(({start, duration, spoken}) =>
      spoken && start < sceneEnd ? {start, duration, spoken, sceneEnd} : [],
    );
    // Each run of the scene makes the same cues anew.
    const key = JSON.stringify([
      sceneEnd,
      scene.firstFrame,
      utterances.map(({start, duration, spoken}) => [start, duration, spoken.caption]),
    ]);
    const narrated = narrationCuesOf(scene.playback);
    if (key !== known.key || narrated !== known.narrated) {
      const all = [...utterances, ...narratedIn(scene, narrated, sceneEnd)];
      known = {key, narrated, subtitles: subtitlesOf(all)};
    }
    const time = timeIn(scene);
    return known.subtitles.find(({start, end}) => start <= time && time < end);
  };
}

/** The narration goes on across cuts. */
function narratedIn({firstFrame, playback}: Scene, cues: Cue[], sceneEnd: number): Utterance[] {
  return cues.flatMap(({start: inVideo, duration, spoken}) => {
    const start = inVideo - firstFrame / playback.fps;
    const isNear = start < sceneEnd + REACH && start + duration > -REACH;
    return spoken && isNear ? {start, duration, spoken, sceneEnd: Infinity} : [];
  });
}
