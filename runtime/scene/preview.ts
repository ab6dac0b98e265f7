// Keeps sounds in step with a playback that is being watched.
import {PlaybackState, type Scene} from '@motion-canvas/core';
import {cuesOf, type Cue} from './cues.js';
import {output} from './volume.js';

type Playback = Scene['playback'];

interface Voice {
  element: HTMLAudioElement;
  level: GainNode;
}

// Seconds. Correcting less than this would make speech stutter.
const TOLERATED_DRIFT = 0.2;
// Milliseconds. A player that was taken off the page still says that it is playing.
const STALLED_AFTER = 500;

const followed = new WeakSet<Playback>();
let audio: AudioContext | undefined;

export function follow(playback: Playback): void {
  if (followed.has(playback) || playback.state === PlaybackState.Rendering) return;
  followed.add(playback);
  const reference = new WeakRef(playback);
  const voices = new Map<string, Voice>();
  let last = {frame: -1, at: 0};

  function tick(now: number): void {
    const playback = reference.deref();
    if (playback && playback.frame !== last.frame) last = {frame: playback.frame, at: now};
    const moves =
      playback?.state === PlaybackState.Playing || playback?.state === PlaybackState.Presenting;
    const due =
      playback && moves && now - last.at < STALLED_AFTER
        ? dueCues(playback)
        : new Map<string, Cue>();
    for (const [key, {element, level}] of voices) {
      if (due.has(key)) continue;
      element.pause();
      element.removeAttribute('src');
      level.disconnect();
      voices.delete(key);
    }
    for (const [key, cue] of due) {
      if (!voices.has(key)) voices.set(key, createVoice(cue));
      steer(voices.get(key)!, cue, playback!);
    }
    if (playback) requestAnimationFrame(tick);
  }
  requestAnimationFrame(tick);
}

function dueCues(playback: Playback): Map<string, Cue> {
  const due = cuesOf(playback).map((cue, index) => [`${index} ${cue.url}`, cue] as const);
  return new Map(
    due.filter(
      ([, {start, duration}]) => start <= playback.time && playback.time < start + duration,
    ),
  );
}

function createVoice({url}: Cue): Voice {
  audio ??= new AudioContext();
  void audio.resume();
  // An element's own volume cannot go over 1.
  const voice = {element: new Audio(url), level: audio.createGain()};
  audio.createMediaElementSource(voice.element).connect(voice.level).connect(audio.destination);
  // Browsers refuse until the user has touched the page, and the video should play on regardless.
  voice.element.play().catch(() => undefined);
  return voice;
}

function steer({element, level}: Voice, {start, gain}: Cue, {time, speed}: Playback): void {
  level.gain.value = gain * output.volume;
  element.playbackRate = speed;
  const isUnplaced = element.readyState === 0 && element.currentTime === 0;
  if (
    isUnplaced ||
    (!element.seeking && Math.abs(element.currentTime - (time - start)) > TOLERATED_DRIFT)
  ) {
    element.currentTime = time - start;
  }
}
