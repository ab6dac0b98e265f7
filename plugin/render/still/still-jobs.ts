// Pictures of single frames, and contact sheets. Each frame is a segment of its own, so it is reused or sent to a farm like any other.
import {drawSegments, measureJob, variableNamesOf, type MeasuredJob} from '../job-steps.js';
import type {ResolvedStillOptions} from '../options.js';
import {Output} from '../output/output.js';
import {outputPaths} from '../output/output-paths.js';
import type {MeasuredVideo} from '../plan/measure.js';
import {covers, cutSegments} from '../plan/segments.js';
import {findingsOfMeasuring} from '../plan/shown-findings.js';
import {runTasks, type Emit, type Task, type Tools} from '../run-tasks.js';
import {nameOf, type Job} from '../run/jobs.js';
import type {Run} from '../run/run.js';
import {readPackets} from '../store/packet-file.js';
import type {Picture, StillReport} from '../types.js';
import {clockOf, coversAll, frameAt, sheetFrames} from './moments.js';

interface Shot {
  frame: number;
  scene: string;
  bytes: Uint8Array;
  isReused: boolean;
}

export async function stillJobs(
  run: Run,
  options: ResolvedStillOptions,
  emit: Emit,
): Promise<StillReport[]> {
  const labels = options.at?.map(at => (typeof at === 'number' ? `${at}s` : at)) ?? ['sheet'];
  const paths = outputPaths(
    run.jobs.flatMap(job => labels.map(at => ({...nameOf(job), variables: job.variables, at}))),
    {...options, isStill: true, out: run.workspace.outPath(options.out, 'output')},
  );
  const tasks = run.jobs.map(job => {
    const outputs = paths.splice(0, labels.length).map(path => new Output(path, false));
    return stillTask(job, outputs, options);
  });
  const outcomes = await runTasks(run, tasks, options, {emit});
  return outcomes.flatMap((outcome): StillReport[] => {
    if (!outcome.ok) return [outcome];
    const {pictures, findings, ...job} = outcome;
    return pictures.map(picture => ({...job, ...picture, findings}));
  });
}

function stillTask(
  job: Job,
  outputs: Output[],
  options: ResolvedStillOptions,
): Task<{pictures: Picture[]}> {
  const {at: moments, scene} = options;
  const isEnough = (video: MeasuredVideo): boolean =>
    moments ? coversAll(video, moments, scene) : covers(video, {scene});

  const make: Task<{pictures: Picture[]}>['make'] = async (open, tools) => {
    const measured = await measureJob(open, {...options, isEnough}, tools);
    const {video} = measured;
    const frames = moments?.map(at => frameAt(video, at, scene)) ?? sheetFrames(video, scene);
    const {shots, variableNames} = await shoot(measured, frames, options, tools);
    const timeOf = ({frame}: Shot): number => Math.round((frame / video.fps) * 1000) / 1000;
    const files = moments
      ? shots.map((shot, index) => ({bytes: shot.bytes, shots: [shot], at: moments[index]}))
      : [{bytes: await sheetOf(measured, shots, options), shots, at: undefined}];
    const pictures = files.map(({bytes, shots: shown, at}, index): Picture => {
      outputs[index]!.write(0, bytes);
      return {
        path: outputs[index]!.path,
        ...(at !== undefined && {at}),
        times: shown.map(timeOf),
        reused: shown.filter(({isReused}) => isReused).length,
      };
    });
    const commit = (): {pictures: Picture[]} => {
      for (const output of outputs) output.commit();
      return {pictures};
    };
    // A frame that was not drawn may read any column.
    return {variableNames, hasRunEveryScene: false, commit};
  };
  return {job, outputs, make};
}

/** One shot for each of `frames`, which may be in any order. */
async function shoot(
  job: MeasuredJob,
  frames: number[],
  options: ResolvedStillOptions,
  tools: Tools,
): Promise<{shots: Shot[]; variableNames: string[]}> {
  const {open, video} = job;
  const inOrder = [...new Set(frames)].sort((a, b) => a - b);
  const segments = inOrder.flatMap(from => cutSegments(video, {from, frames: 1}));
  open.report(findingsOfMeasuring(video, segments));
  open.checkAssets(video.inputs);
  tools.meter.begin({from: 0, frames: segments.length});
  const {plan, reads} = await drawSegments(job, segments, options, tools);
  const inputs = [...video.inputs, ...[...reads.values()].flatMap(({names}) => names)];
  open.checkLocked(inputs);
  const shots = frames.map(frame => {
    const {segment, file} = plan[inOrder.indexOf(frame)]!;
    const [packet] = readPackets(file!.path);
    const scene = video.sceneNames[segment.scene]!;
    return {frame, scene, bytes: packet!.data, isReused: !!file!.isReused};
  });
  return {shots, variableNames: variableNamesOf(video, inputs)};
}

async function sheetOf(
  {page, video}: MeasuredJob,
  shots: Shot[],
  {format}: ResolvedStillOptions,
): Promise<Uint8Array> {
  const tiles = shots.map(({bytes, frame, scene}) => ({
    png: Buffer.from(bytes).toString('base64'),
    time: clockOf(frame / video.fps),
    scene,
  }));
  const [sheet] = await page.use(open => open.call('drawSheet', {tiles, format}));
  return Buffer.from(sheet, 'base64');
}
