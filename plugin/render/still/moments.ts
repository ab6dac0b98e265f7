// Finds the frames that `still` shows.
import {backlotError, renderError} from '../../../runtime/errors.js';
import type {MeasuredVideo} from '../plan/measure.js';
import {covers, lastFrameOf, selectFrames} from '../plan/segments.js';

/** Seconds, or the name of a time event. */
export type At = number | string;

const MOST_TILES = 24;
/** Seconds between the tiles of a sheet. */
const STEPS = [0.25, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600];
/** So that 0.3 s at 10 frames a second is frame 3. */
const ROUNDING = 1e-6;

/** Whether no later scene can have a part in these moments. */
export function coversAll(video: MeasuredVideo, moments: At[], scene?: string): boolean {
  if (scene !== undefined) return covers(video, {scene});
  // A later scene may have an event of the same name.
  return moments.every(at => typeof at === 'number' && frameOf(at, video) <= lastFrameOf(video));
}

/** With `scene`, seconds count from its start, and only its events are looked at. */
export function frameAt(video: MeasuredVideo, at: At, scene?: string): number {
  const {from, frames} = selectFrames(video, {scene, range: [0, null]});
  if (typeof at === 'string') return Math.min(eventFrame(video, at, scene), lastFrameOf(video));
  if (frameOf(at, video) < frames) return from + frameOf(at, video);
  const [subject, last] = [scene ? `scene ${scene}` : 'video', (frames - 1) / video.fps];
  throw renderError(
    'range',
    `--at ${at} is after the last frame of the ${subject}, which is at ${Math.floor(last * 1000) / 1000} s. Choose an earlier time.`,
  );
}

/** At round times, with the last frame, and with the middle of each scene that those would miss. */
export function sheetFrames(video: MeasuredVideo, scene?: string): number[] {
  const {from, frames} = selectFrames(video, {scene});
  const [length, last] = [(frames - 1) / video.fps, from + frames - 1];
  const step = STEPS.find(seconds => length / seconds < MOST_TILES) ?? STEPS.at(-1)!;
  const count = Math.ceil(length / step);
  const chosen = Array.from({length: count}, (_, at) => from + frameOf(at * step, video));
  chosen.push(last);
  for (const {firstFrame, frames: own, overlap} of video.scenes) {
    // In its transition a scene is not yet to be seen.
    const [start, end] = [firstFrame + (overlap < own ? overlap : 0), firstFrame + own];
    const middle = Math.floor((start + end) / 2);
    const isMissed = own > 0 && !chosen.some(frame => start <= frame && frame < end);
    if (isMissed && from <= middle && middle <= last) chosen.push(middle);
  }
  return [...new Set(chosen)].sort((a, b) => a - b);
}

/** As in `1:05.25`. */
export function clockOf(seconds: number): string {
  const hundredths = Math.round(seconds * 100);
  const rest = (hundredths % 6000) / 100;
  return `${Math.floor(hundredths / 6000)}:${rest < 10 ? '0' : ''}${rest}`;
}

function frameOf(seconds: number, {fps}: MeasuredVideo): number {
  return Math.floor(seconds * fps + ROUNDING);
}

function eventFrame(video: MeasuredVideo, wanted: string, scene?: string): number {
  const events = video.scenes
    .filter(({name}) => scene === undefined || name === scene)
    .flatMap(({name: owner, firstFrame, events}) =>
      events.map(([name, time]) => ({owner, name, frame: firstFrame + frameOf(time, video)})),
    );
  const found = events.filter(({name}) => name.normalize() === wanted.normalize());
  const owners = [...new Set(found.map(({owner}) => owner))];
  if (owners.length === 1) return found[0]!.frame;
  const names = [...new Set(events.map(({name}) => name))].join(', ');
  throw backlotError(
    'ERR_INVALID_OPTION',
    owners.length
      ? `The time event "${wanted}" is in the scenes ${owners.join(' and ')}. Choose one with --scene.`
      : `There is no time event "${wanted}". Give --at seconds${names ? `, or one of: ${names}` : ', such as 12.5'}.`,
  );
}
