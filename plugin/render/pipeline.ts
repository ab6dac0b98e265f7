// One video, from the top: plan, cut into segments, draw and encode, join with sound.
import type {Subtitle} from '../../runtime/subtitles/types.js';
import {mixSound, recall, soundKey} from './draw/draw.js';
import {drawAll, type SegmentTools} from './draw/draw-all.js';
import {join} from './join/join.js';
import {checkPicture} from './options.js';
import type {Output} from './output/output.js';
import type {Worker} from './pages/worker.js';
import {planVideo} from './plan/plan.js';
import {subjectsOf, type InputName} from './plan/inputs.js';
import {cutSegments, selectFrames, soundOf, type Selection} from './plan/segments.js';
import type {Video} from './types.js';
import {videoSubtitles} from './join/video-subtitles.js';

export interface Rendered extends Omit<Video, 'seconds'> {
  /** Those that the project declares, and those that its scenes read. */
  variableNames: string[];
  inputs: InputName[];
  subtitles: Subtitle[];
}

/** The caller holds a slot for `worker`, and `onDrawn` tells it that the slot is no longer needed. */
export async function renderVideo(
  tools: SegmentTools,
  worker: Worker,
  {selection, output, onDrawn}: {selection: Selection; output: Output; onDrawn: () => void},
): Promise<Rendered> {
  const plan = await planVideo(tools, worker);
  tools.noteFindings(plan.findings, plan.uncachedReads);
  tools.checkAssets(plan.inputs);
  checkPicture(tools.output, plan);

  const range = selectFrames(plan, selection);
  const segments = cutSegments(plan, range);
  const soundTask = /mp4|webm/.test(tools.output.format)
    ? soundOf(plan, range, tools.output.loudness)
    : undefined;

  const sound =
    soundTask &&
    ((await recall(tools, soundKey(plan, soundTask))) ??
      (await mixSound(tools, worker, plan, soundTask)));
  tools.noteFindings(sound?.value.findings ?? []);
  const {parts, drawing} = drawAll(tools, worker, plan, segments, onDrawn);

  const joining = join({...plan, ...tools.output, ...range, segments: parts, sound}, output).catch(
    tools.abort,
  );
  await Promise.all([drawing, joining]);
  tools.signal.throwIfAborted();

  const drawn = await Promise.all(parts);
  const inputs = [
    ...plan.inputs,
    ...[...drawn, ...(sound ? [sound] : [])].flatMap(part => part.inputs),
  ];
  const {fps, width, height} = plan;
  return {
    frames: range.frames,
    fps,
    width,
    height,
    segments: drawn.length,
    reused: drawn.filter(({isReused}) => isReused).length,
    inputs,
    subtitles: await videoSubtitles(plan, range),
    variableNames: [
      ...plan.variableNames,
      ...subjectsOf('variable', inputs).filter(name => name !== '*'),
    ],
  };
}
