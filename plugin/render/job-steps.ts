// The steps that a video, its sound alone and a still have in common.
import {drawVideo, type DrawnVideo} from './draw/draw-video.js';
import {DrawingPages} from './draw/drawing-pages.js';
import {playSegment} from './draw/play-segment.js';
import {hashOf} from './hash.js';
import {checkPicture} from './options.js';
import type {JobPage} from './pages/job-page.js';
import {measureVideo, type MeasuredVideo} from './plan/measure.js';
import type {Play} from './plan/plan.js';
import type {SceneHistory} from './plan/scene-history.js';
import type {Segment} from './plan/segments.js';
import {findingsOfPlaying} from './plan/shown-findings.js';
import type {Tools} from './run-tasks.js';
import type {OpenJob} from './run/open-job.js';
import {subjectsOf, type InputName} from './store/inputs.js';
import {SegmentCache} from './store/segment-cache.js';

/** A job whose scenes have run once, in `page`. */
export interface MeasuredJob {
  open: OpenJob;
  page: JobPage;
  video: MeasuredVideo;
  /** Covers all that a segment depends on besides what it shows. */
  settingsKey: string;
  cache: SegmentCache;
}

export async function measureJob(
  open: OpenJob,
  {isEnough, fresh}: {isEnough: (video: MeasuredVideo) => boolean; fresh?: boolean},
  {meter, stores, ffmpeg}: Tools,
): Promise<MeasuredJob> {
  const page = open.createPage();
  await meter.time('start', () => page.use(() => Promise.resolve()));
  const video = await meter.time('measure', () =>
    measureVideo(page, {isEnough, areIntact: open.areIntact, onProgress: meter.onMeasuring}),
  );
  const output = open.run.pageJob.output!;
  checkPicture(output, video);
  const {fps, width, height} = video;
  const picture = [fps, width, height, output.format, output.quality, output.transparent];
  const settingsKey = hashOf([open.machineKey, picture, ffmpeg?.version ?? video.encoder]);
  return {open, page, video, settingsKey, cache: new SegmentCache(stores, settingsKey, !!fresh)};
}

/** Gets a file for each segment, and reports what was found on the way. */
export async function drawSegments(
  {open, page, video, cache}: MeasuredJob,
  segments: Segment[],
  {history, fresh, verify}: {history?: SceneHistory; fresh?: boolean; verify?: boolean},
  {stores, limit, farm, ffmpeg, permit, meter}: Tools,
): Promise<DrawnVideo> {
  const encoding = {
    output: open.run.pageJob.output!,
    ffmpeg,
    scratchPath: stores.local.scratchPath,
  };
  const play: Play = (onPage, task, onFinishing) =>
    meter.time(
      task.encode ? 'draw' : 'compare',
      () => playSegment(onPage, task, encoding, beat => meter.hear(task, beat), onFinishing),
      task.scene,
    );
  const hasNothingToReuse = !!fresh || (!!history?.isFirstRender && !stores.team);
  const drawn = await drawVideo(page, segments, {
    fps: video.fps,
    play,
    cache,
    // An earlier render's word counts for nothing with either.
    history: verify || fresh ? undefined : history,
    drawer:
      farm?.drawerFor(open, stores.local, permit, meter.noteDrawn) ??
      new DrawingPages(open.createPage, limit, play),
    isOnePass: hasNothingToReuse && !farm && (limit.count === 1 || segments.length === 1),
    verify: !!verify,
    onReady: meter.noteDrawn,
    beforeSettling: () => permit.acquire(true),
    abort: open.abort,
  });
  const [{uncachedReads} = {uncachedReads: []}] = drawn.reads.values();
  open.report(findingsOfPlaying(video, drawn), uncachedReads);
  return drawn;
}

export function variableNamesOf(video: MeasuredVideo, inputs: InputName[]): string[] {
  return [...video.variableNames, ...subjectsOf('variable', inputs).filter(name => name !== '*')];
}
