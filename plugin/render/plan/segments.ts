// Cuts a measured video into segments. The cuts count from each scene's start, so a scene keeps them
// when it moves or gets longer, and any number of pages draws the same frames.
import {backlotError, renderError} from '../../../runtime/errors.js';
import type {Stretch} from '../../../runtime/render/protocol.js';
import type {MeasuredVideo} from './measure.js';

const LONGEST_SECONDS = 5;

export interface Segment extends Stretch {
  /** Its index. The one before it shows too if that is `playFrom`. */
  scene: number;
}

export type FrameRange = Pick<Stretch, 'from' | 'frames'>;

export interface Selection {
  /** Seconds. A null end is the end of the video. */
  range?: [number, number | null];
  scene?: string;
}

/** Whether no later scene has a part in the selection. */
export function covers(video: MeasuredVideo, {range, scene}: Selection): boolean {
  const {scenes, sceneNames, fps} = video;
  if (scene !== undefined && !sceneNames.includes(scene))
    throw backlotError(
      'ERR_INVALID_OPTION',
      `This project has no scene "${scene}". Choose one of: ${sceneNames.join(', ')}.`,
    );
  // Where such a sound fades out depends on the whole video's length.
  if (scenes.some(({cues}) => cues.some(cue => cue.isOpenEnded && cue.fadeOut))) return false;
  if (scene !== undefined) return scenes.some(({name}) => name === scene);
  const [, end] = range ?? video.range;
  return Math.ceil((end ?? Infinity) * fps) <= lastFrameOf(video);
}

/** Both ends of a range are drawn, as by Motion Canvas's own exporters. */
export function selectFrames(video: MeasuredVideo, {range, scene}: Selection): FrameRange {
  const {fps} = video;
  const [start, end] = range ?? (scene === undefined ? video.range : [0, null]);
  const [first, last] =
    scene === undefined
      ? [0, lastFrameOf(video)]
      : boundsOf(video, video.sceneNames.indexOf(scene));
  const from = Math.max(first, Math.ceil(start * fps));
  const to = Math.min(last, Math.ceil((end ?? Infinity) * fps));
  if (from <= to) return {from, frames: to - from + 1};
  throw renderError(
    'range',
    scene === undefined
      ? `The range starts after the video's ${last / fps} s. Choose an earlier one.`
      : `The scene ${scene} runs from ${first / fps} s to ${(last + 1) / fps} s, so it has no frame in that range. Choose another.`,
  );
}

export function cutSegments(video: MeasuredVideo, {from, frames}: FrameRange): Segment[] {
  const lengths = video.scenes.map(scene => scene.frames);
  const clamp = (frame: number): number => Math.min(Math.max(frame, from), from + frames);
  return video.scenes.flatMap(({firstFrame}, scene) => {
    const transition = transitionOf(video, scene);
    const cuts = [...new Set(cutsOf(video, scene).map(cut => clamp(firstFrame + cut)))];
    return cuts.slice(1).map((end, at) => {
      const start = cuts[at]!;
      const playFrom = start - firstFrame < transition ? scene - 1 : scene;
      return {lengths, scene, playFrom, from: start, frames: end - start};
    });
  });
}

/** All of the range in one piece. */
export function stretchOf(video: MeasuredVideo, range: FrameRange): Stretch {
  const {lengths, playFrom} = cutSegments(video, range)[0]!;
  return {lengths, playFrom, ...range};
}

/** Whether it has all of the project's own range. */
export function isWhole(video: MeasuredVideo, {from, frames}: FrameRange): boolean {
  return from <= Math.ceil(video.range[0] * video.fps) && from + frames > endFrameOf(video);
}

/** The second at which these frames end, if the video or the project's own range ends there too. */
export function endReachedBy(video: MeasuredVideo, {from, frames}: FrameRange): number | undefined {
  const last = from + frames - 1;
  const isLastOfAll =
    video.scenes.length === video.sceneNames.length && last === lastFrameOf(video);
  return isLastOfAll || last === endFrameOf(video) ? (last + 1) / video.fps : undefined;
}

/** The last frame of the project's own range. Infinite if the measured scenes do not tell. */
function endFrameOf(video: MeasuredVideo): number {
  const areAllMeasured = video.scenes.length === video.sceneNames.length;
  return Math.min(
    areAllMeasured ? lastFrameOf(video) : Infinity,
    Math.ceil((video.range[1] ?? Infinity) * video.fps),
  );
}

/** Of the scenes that were measured. */
export function lastFrameOf(video: MeasuredVideo): number {
  return boundsOf(video, video.scenes.length - 1)[1];
}

/** The last scene also has the frame on which it ends. */
function boundsOf(
  {scenes, sceneNames}: MeasuredVideo,
  index: number,
): [first: number, last: number] {
  const {firstFrame, frames} = scenes[index]!;
  return [firstFrame, firstFrame + frames - (index === sceneNames.length - 1 ? 0 : 1)];
}

/** For how many frames the scene before this one is still shown. */
function transitionOf({scenes}: MeasuredVideo, index: number): number {
  const {overlap, frames} = scenes[index]!;
  if (!overlap || !scenes[index - 1]?.frames) return 0;
  // A scene that ends within its transition shows its neighbour to the end.
  return overlap < frames ? overlap : Infinity;
}

/** In frames from the scene's start. A transition is a segment of its own, as it alone needs the neighbour. */
function cutsOf(video: MeasuredVideo, index: number): number[] {
  const [first, last] = boundsOf(video, index);
  const length = last - first + 1;
  const start = Math.min(transitionOf(video, index), length);
  const step = Math.ceil(LONGEST_SECONDS * video.fps);
  const cuts = [0, start];
  // A frame over is no reason for another key frame.
  for (let cut = start + step; cut < length - 1; cut += step) cuts.push(cut);
  return [...cuts, length];
}
