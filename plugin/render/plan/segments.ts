// Cuts a planned video into segments. The cuts depend on nothing but the plan, so that any number of
// workers draws the same frames, and a scene keeps its cuts when it moves.
import {backlotError, renderError} from '../../../runtime/errors.js';
import type {DrawTask, SoundTask} from '../../../runtime/render/protocol.js';
import {withEnd, type Cue} from '../../../runtime/scene/cues.js';
import {hashOf} from '../hash.js';
import {fontSetters, type Plan, type PlannedScene} from './plan.js';
import {inOrder} from '../reuse/scene-graph.js';

const LONGEST_SECONDS = 5;

export interface Segment {
  task: DrawTask;
  /** Absent if it must not be kept. */
  key?: string;
  /** The names of the scenes that it shows. */
  shown: string[];
}

export interface FrameRange {
  from: number;
  frames: number;
}

export interface Selection {
  /** Seconds. A null end is the end of the video. */
  range?: [number, number | null];
  scene?: string;
}

/** Both ends of a range are drawn, as by Motion Canvas's own exporters. */
export function selectFrames(plan: Plan, {range, scene}: Selection): FrameRange {
  const [start, end] = range ?? (scene === undefined ? plan.range : [0, null]);
  const [first, last] = scene === undefined ? [0, lastFrameOf(plan)] : boundsOf(plan, scene);
  const from = Math.max(first, Math.ceil(start * plan.fps));
  const to = Math.min(last, Math.ceil((end ?? Infinity) * plan.fps));
  if (from <= to) return {from, frames: to - from + 1};
  throw renderError(
    'range',
    scene === undefined
      ? `The range starts after the video's ${last / plan.fps} s. Choose an earlier one.`
      : `The scene ${scene} runs from ${first / plan.fps} s to ${(last + 1) / plan.fps} s, so it has no frame in that range. Choose another.`,
  );
}

export function cutSegments(plan: Plan, {from, frames}: FrameRange): Segment[] {
  const clamp = (frame: number): number => Math.min(Math.max(frame, from), from + frames);
  return plan.scenes.flatMap(({firstFrame}, index) => {
    const cuts = inOrder(cutsOf(plan, index).map(cut => clamp(firstFrame + cut)));
    return cuts.slice(1).map((end, at) => segmentOf(plan, index, cuts[at]!, end));
  });
}

/** Undefined for a silent video. */
export function soundOf(plan: Plan, range: FrameRange, loudness?: number): SoundTask | undefined {
  const {track, scenes, fps} = plan;
  const cues: Cue[] = [
    ...(track ? [{...track, duration: 0, isOpenEnded: true, gain: 1}] : []),
    ...scenes.flatMap(({cues, firstFrame}) =>
      cues.map(cue => ({...cue, start: firstFrame / fps + cue.start})),
    ),
  ];
  if (!cues.length) return undefined;
  const length = (lastFrameOf(plan) + 1) / fps;
  return {...range, loudness, cues: cues.map(cue => withEnd(cue, length))};
}

/** Draws every frame in order, and keeps none. */
export function wholeVideo(plan: Plan): DrawTask {
  const all = [...plan.scenes.keys()];
  const shared = {...commonOf(plan), prepare: all, dependsOn: all, sharing: [], rehearse: []};
  return {
    ...shared,
    from: 0,
    frames: lastFrameOf(plan) + 1,
    playFrom: Math.max(
      0,
      plan.scenes.findIndex(({frames}) => frames),
    ),
  };
}

/** The last scene also has the frame on which it ends. */
function lengthOf({scenes}: Plan, index: number): number {
  return scenes[index]!.frames + (index === scenes.length - 1 ? 1 : 0);
}

function lastFrameOf({scenes}: Plan): number {
  return scenes.at(-1)!.firstFrame + scenes.at(-1)!.frames;
}

function boundsOf(plan: Plan, name: string): [first: number, last: number] {
  const index = plan.scenes.findIndex(scene => scene.name === name);
  if (index < 0) {
    const names = plan.scenes.map(scene => scene.name).join(', ');
    throw backlotError(
      'ERR_INVALID_OPTION',
      `This project has no scene "${name}". Choose one of: ${names}.`,
    );
  }
  const {firstFrame} = plan.scenes[index]!;
  return [firstFrame, firstFrame + lengthOf(plan, index) - 1];
}

/** For how many frames the scene before this one is still shown. */
function overlapOf({scenes}: Plan, index: number): number {
  return scenes[index - 1]?.frames ? (scenes[index]?.overlap ?? 0) : 0;
}

/** In frames from the scene's start. A transition is a segment of its own, as it alone needs the neighbour. */
function cutsOf(plan: Plan, index: number): number[] {
  const length = lengthOf(plan, index);
  const {frames, isVolatile, needsEveryFrame} = plan.scenes[index]!;
  // Its clock would jump at a cut.
  if (isVolatile) return [0, length];
  const overlap = overlapOf(plan, index);
  const start = overlap < frames ? overlap : length;
  const rest = length - start;
  // A frame over is no reason for another key frame.
  const wanted = Math.ceil((rest - 1) / (LONGEST_SECONDS * plan.fps));
  const count = needsEveryFrame ? 1 : Math.max(1, wanted);
  const ends = Array.from({length: count}, (_, at) => Math.round((rest * (at + 1)) / count));
  return [0, start, ...ends.map(end => start + end)];
}

function segmentOf(plan: Plan, index: number, from: number, end: number): Segment {
  const {scenes} = plan;
  const sceneAt = (at: number): PlannedScene => scenes[at]!;
  const withGroups = (some: number[]): number[] =>
    inOrder(some.flatMap(at => [at, ...sceneAt(at).group]));
  const offset = from - sceneAt(index).firstFrame;
  const overlap = overlapOf(plan, index);
  // A scene that ends within its transition shows its neighbour to the end.
  const showsOutgoing = overlap > 0 && (offset < overlap || overlap >= sceneAt(index).frames);
  const shown = showsOutgoing ? [index - 1, index] : [index];
  const dependsOn = withGroups(shown);
  const sharing = dependsOn.filter(at => sceneAt(at).group.length);
  const playFrom = dependsOn[0]!;
  // The next scene too, if this page may then go straight on into it.
  const next = dependsOn.at(-1)! + 1;
  const span = [...scenes.keys()].slice(playFrom, overlapOf(plan, next) ? next + 1 : next);
  const task = {
    ...commonOf(plan),
    from,
    frames: end - from,
    playFrom,
    sharing,
    dependsOn,
    prepare: withGroups([...fontSetters(scenes), ...span]),
    rehearse: dependsOn.filter(at => sceneAt(at).needsEveryFrame),
  };
  const key = hashOf([
    'segment',
    plan.fontsKey,
    shown.map(at => sceneAt(at).key),
    offset,
    task.frames,
  ]);
  const isVolatile = dependsOn.some(at => sceneAt(at).isVolatile);
  return {task, key: isVolatile ? undefined : key, shown: shown.map(at => sceneAt(at).name)};
}

function commonOf({scenes, statefulModules}: Plan): Pick<DrawTask, 'timings' | 'statefulModules'> {
  return {statefulModules, timings: scenes.map(({frames, overlap}) => ({frames, overlap}))};
}
