// One video, from the top: measure, cut into segments, plan and draw them, and join them with the sound.
import type {Subtitle} from '../../runtime/subtitles/types.js';
import {cutLineFindings} from '../findings/spoken-lines.js';
import {drawVideo, type DrawnVideo} from './draw/draw-video.js';
import {DrawingPages} from './draw/drawing-pages.js';
import {playSegment, type Encoding} from './draw/play-segment.js';
import {makeSoundtrack, soundOf, type Soundtrack} from './draw/soundtrack.js';
import {explain} from './explain/explain.js';
import type {Meter} from './explain/meter.js';
import type {Farm} from './farm/farm.js';
import {hashOf} from './hash.js';
import {join} from './join/join.js';
import {videoSubtitles} from './join/video-subtitles.js';
import {checkPicture, type ResolvedRenderOptions} from './options.js';
import type {Output} from './output/output.js';
import type {JobPage} from './pages/job-page.js';
import type {PageLimit, Permit} from './pages/page-limit.js';
import {measureVideo, type MeasuredVideo} from './plan/measure.js';
import type {Play} from './plan/plan.js';
import {SceneHistory} from './plan/scene-history.js';
import {covers, cutSegments, endReachedBy, isWhole, selectFrames} from './plan/segments.js';
import {findingsOfMeasuring, findingsOfPlaying} from './plan/shown-findings.js';
import type {OpenJob} from './run/open-job.js';
import {subjectsOf, type InputName} from './store/inputs.js';
import {SegmentCache, type Stores} from './store/segment-cache.js';
import type {Video} from './types.js';

// Seconds. A longer sound is worth a page of its own, which mixes while the pictures are drawn.
const LONGEST_QUICK_MIX = 60;

/** What the videos of one run share. */
export interface Shared extends Pick<Encoding, 'ffmpeg'> {
  stores: Stores;
  limit: PageLimit;
  farm?: Farm;
}

export interface Rendered extends Omit<Video, 'seconds'> {
  /** Those that the project declares, and those that its scenes read. */
  variableNames: string[];
  subtitles: Subtitle[];
  /** False if `--range` or `--scene` left frames out. */
  isWhole: boolean;
  hasRunEveryScene: boolean;
}

/** The caller has acquired `permit`, which is released as soon as no page needs it. */
export async function renderVideo(
  open: OpenJob,
  options: ResolvedRenderOptions,
  {stores, limit, farm, ffmpeg}: Shared,
  {output, permit, meter}: {output: Output; permit: Permit; meter: Meter},
): Promise<Rendered> {
  const page = open.createPage();
  await meter.time('start', () => page.use(() => Promise.resolve()));
  const video = await meter.time('measure', () =>
    measureVideo(page, {
      isEnough: soFar => covers(soFar, options),
      areIntact: open.areIntact,
      onProgress: meter.onMeasuring,
    }),
  );
  const {fps, width, height} = video;
  checkPicture(options.output, video);
  const range = selectFrames(video, options);
  const segments = cutSegments(video, range);
  meter.begin(range);
  open.report(findingsOfMeasuring(video, segments));
  open.checkAssets(video.inputs);

  const {format, quality, transparent} = options.output;
  const picture = [fps, width, height, format, quality, transparent];
  const settingsKey = hashOf([open.machineKey, picture, ffmpeg?.version ?? video.encoder]);
  const cache = new SegmentCache(stores, settingsKey, !!options.fresh);
  const history = await SceneHistory.open(video.scenes, {
    store: stores.local,
    inputs: open.inputs,
    videoKey: hashOf([settingsKey, open.job.project.name, options.ignoreErrors]),
    locale: open.job.locale,
    sourcesOf: scene => open.sourcesOf(scene, video),
  });

  const {scratchPath} = stores.local;
  const levels = {
    loudness: options.output.loudness,
    duck: open.run.server.context.options.speech.duck,
  };
  const soundTask = /mp4|webm/.test(format) && soundOf(video, range, levels);
  const end = endReachedBy(video, range);
  if (soundTask && end !== undefined) open.report(cutLineFindings(video, end));
  const mixOn = async (mixer: JobPage): Promise<Soundtrack | undefined> => {
    if (!soundTask) return undefined;
    const mixing = {cache, inputs: open.inputs, pageUrl: open.project.urls.page, scratchPath};
    return meter.time('sound', () => makeSoundtrack(mixer, soundTask, mixing));
  };
  const mixer = range.frames / fps > LONGEST_QUICK_MIX ? open.createPage() : undefined;
  const mixing = mixer ? mixOn(mixer).finally(() => mixer.close()) : mixOn(page);
  if (mixer) mixing.catch(open.abort);
  else await mixing;

  const encoding = {output: options.output, ffmpeg, scratchPath};
  const play: Play = (onPage, task, onFinishing) =>
    meter.time(
      task.encode ? 'draw' : 'compare',
      () => playSegment(onPage, task, encoding, beat => meter.hear(task, beat), onFinishing),
      task.scene,
    );
  const hasNothingToReuse = options.fresh || (history.isFirstRender && !stores.team);
  const drawn = await drawVideo(page, segments, {
    fps,
    play,
    cache,
    // An earlier render's word counts for nothing with either.
    history: options.verify || options.fresh ? undefined : history,
    drawer:
      farm?.drawerFor(open, stores.local, permit, meter.noteDrawn) ??
      new DrawingPages(open.createPage, limit, play),
    isOnePass: hasNothingToReuse && !farm && (limit.count === 1 || segments.length === 1),
    verify: !!options.verify,
    onReady: meter.noteDrawn,
    beforeSettling: () => permit.acquire(true),
    abort: open.abort,
  });
  const sound = await mixing;
  await page.close();
  permit.release();

  const inputs = [...inputsOf(video, drawn, history), ...(sound?.inputs ?? [])];
  const [{uncachedReads} = {uncachedReads: []}] = drawn.reads.values();
  open.report([...findingsOfPlaying(video, drawn), ...(sound?.file.findings ?? [])], uncachedReads);
  open.checkLocked(inputs);

  const files = drawn.plan.map(({file}) => file!);
  const isHardware = !!video.encoder?.includes('hardware');
  await meter.time('join', () =>
    join(
      {...video, ...options.output, ...range, isHardware, segments: files, sound: sound?.file},
      output,
    ),
  );
  open.signal.throwIfAborted();
  const explanation = options.explain
    ? await explain({video, drawn, history, meter, isFresh: !!options.fresh})
    : undefined;
  await history.save(drawn.plan, drawn.reads, drawn.unrepeatable);

  return {
    frames: range.frames,
    fps,
    width,
    height,
    segments: files.length,
    reused: files.filter(({isReused}) => isReused).length,
    ...(explanation && {explanation}),
    isWhole: isWhole(video, range),
    hasRunEveryScene: video.scenes.length === video.sceneNames.length,
    subtitles: await videoSubtitles(video, range),
    variableNames: [
      ...video.variableNames,
      ...subjectsOf('variable', inputs).filter(name => name !== '*'),
    ],
  };
}

function inputsOf(video: MeasuredVideo, {reads}: DrawnVideo, history: SceneHistory): InputName[] {
  const drawn = [...reads].flatMap(([scene, {names}]) => [...names, ...history.inputsOf(scene)]);
  return [...video.inputs, ...drawn];
}
