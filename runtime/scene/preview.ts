// Keeps sounds in step with a playback that is being watched.
import {PlaybackState, type Scene} from '@motion-canvas/core';
import {videoLengthOf} from '../motion-canvas/video-length.js';
import {levelAt, speechSpans} from './cue-level.js';
import {cuesOf, withEnd, type Cue} from './cues.js';
import {narrationCuesOf} from './narration.js';
import {Voice} from './preview-voice.js';
import {output} from './volume.js';

type Playback = Scene['playback'];
type Clock = () => number | undefined;

// Milliseconds. A player that was taken off the page still says that it is playing.
const STALLED_AFTER = 500;

const voicesOf = new WeakMap<Playback, Map<string, Voice>>();
/** For the playbacks whose picture follows their sound: the time of the project's track, while it plays. */
const trackClocks = new WeakMap<Playback, Clock>();

export function follow(playback: Playback): void {
  if (voicesOf.has(playback) || playback.state === PlaybackState.Rendering) return;
  const reference = new WeakRef(playback);
  const voices = new Map<string, Voice>();
  voicesOf.set(playback, voices);
  let last = {frame: -1, at: 0};

  function tick(now: number): void {
    const playback = reference.deref();
    if (playback && playback.frame !== last.frame) last = {frame: playback.frame, at: now};
    const moves =
      playback?.state === PlaybackState.Playing || playback?.state === PlaybackState.Presenting;
    const cues =
      playback && moves && now - last.at < STALLED_AFTER + 1000 / playback.fps
        ? [...cuesOf(playback), ...narrationCuesOf(playback)].map(cue =>
            withEnd(cue, videoLengthOf(playback)),
          )
        : [];
    const due = dueCues(cues, playback?.time ?? 0);
    for (const [key, voice] of voices) {
      if (due.has(key)) continue;
      voice.stop();
      voices.delete(key);
    }
    if (!playback) return;
    const speech = speechSpans(cues);
    const soundTime = soundTimeOf(playback);
    for (const [key, cue] of due) {
      const level = levelAt(cue, playback.time, speech) * output.volume;
      if (!voices.has(key)) voices.set(key, new Voice(cue, level));
      voices
        .get(key)!
        .steer(cue, {level, speed: playback.speed, picture: playback.time, soundTime});
    }
    requestAnimationFrame(tick);
  }
  requestAnimationFrame(tick);
}

/** Gives the clock that a player's picture must follow from now on. */
export function leadPicture(
  playback: Playback,
  trackTime: Clock,
): (wasSought: boolean) => number | undefined {
  trackClocks.set(playback, trackTime);
  return wasSought => {
    if (wasSought) voicesOf.get(playback)?.forEach(voice => voice.place(playback.time));
    return soundTimeOf(playback);
  };
}

/** The track leads if it plays, or else the voice that has played the longest. */
function soundTimeOf(playback: Playback): number | undefined {
  const trackTime = trackClocks.get(playback);
  if (!trackTime || playback.speed !== 1) return undefined;
  const voices = [...(voicesOf.get(playback)?.values() ?? [])];
  return trackTime() ?? voices.map(voice => voice.time).find(time => time !== undefined);
}

function dueCues(cues: Cue[], time: number): Map<string, Cue> {
  const keyed = cues.map((cue, index) => [`${index} ${cue.url} ${cue.start}`, cue] as const);
  return new Map(
    keyed.filter(([, {url, start, duration}]) => url && start <= time && time < start + duration),
  );
}
