import {
  Renderer,
  type Exporter,
  type PlaybackManager,
  type PlaybackStatus,
  type Project,
  type RendererSettings,
} from '@motion-canvas/core';
import {unawaited} from '../cache/backends/aids.js';
import {askedIds, missedIds} from '../cache/backends/usage.js';
import {backlotError} from '../errors.js';
import {cuesOf, type Cue} from '../scene/cues.js';
import {loggedError, onVideoError} from './failures.js';
import {createPngSink} from './png-sink.js';
import {bootstrap, settingsOf, type ProjectFiles} from './project.js';
import type {Heartbeat, PageJob, PageResult, RenderPage} from './protocol.js';
import type {Clip, Sink} from './sink.js';
import {hurryZeroTimeouts} from './timers.js';
import {watchVariableReads} from './variables.js';

const BEAT_INTERVAL = 200;

export interface ProjectSource extends ProjectFiles {
  isCached: (id: string) => boolean;
}

/** Members of Renderer that it has no getters for. */
interface RendererParts {
  playback: PlaybackManager;
  status: PlaybackStatus;
}

export async function runJob(source: ProjectSource, job: PageJob): Promise<PageResult> {
  const page = window as unknown as RenderPage;
  const missedByProject = [...missedIds];
  const beat: Omit<Heartbeat, 'frame'> = {done: 0, total: 0};
  let clip: Clip | undefined;
  let sink: Sink | undefined;
  let mustReload = false;
  const video = job.output && job.output.format !== 'png' && (await import('./video-sink.js'));

  const exporter: Exporter = {
    async start() {
      clip = clipOf(renderer, settings);
      mustReload = missedByProject.some(source.isCached);
      await page.backlotMeasured([...askedIds]);
      if (!job.output || mustReload) return renderer.abort();
      beat.total = clip.frames;
      if (!video) return void (sink = createPngSink(clip));
      sink = await video.createVideoSink(job.output, clip, [
        ...trackOf(project),
        ...cuesOf(status),
      ]);
    },
    async handleFrame(canvas) {
      // A range of one frame is drawn twice.
      if (sink && beat.done < beat.total) await sink.add(canvas, beat.done++);
    },
  };

  const variablesRead = watchVariableReads();
  const project = await bootstrap(source, job, exporter);
  const settings = settingsOf(project, job);
  const renderer = new Renderer(project);
  const {playback, status} = renderer as unknown as RendererParts;
  hurryZeroTimeouts();
  const sendBeat = (): Promise<void> => page.backlotBeat({...beat, frame: playback.frame});
  // The first says that loading is over.
  await sendBeat();
  setInterval(() => void sendBeat(), BEAT_INTERVAL);

  // Motion Canvas logs errors rather than throwing them, and often draws on without the broken part.
  await new Promise<void>((resolve, reject) => {
    onVideoError(reject);
    project.logger.onLogged.subscribe(entry => {
      if (String(entry.level) === 'error') reject(loggedError(entry));
      else if (String(entry.level) === 'warn') console.warn(`[backlot] ${entry.message}`);
    });
    renderer.render(settings).then(resolve, reject);
  });
  await sink?.finish();
  for (const asset of mustReload ? [] : unawaited)
    console.warn(`[backlot] cached gave null for ${asset}. Write "yield cache(url)" before it.`);
  const {fps, width, height} = clip!;
  // A video drops an odd last row or column.
  const kept = (pixels: number): number => (job.output?.format === 'png' ? pixels : pixels & ~1);
  const size = {width: kept(width), height: kept(height)};
  const variableNames = [...Object.keys(source.settings.variables ?? {}), ...variablesRead];
  return {frames: beat.done, fps, ...size, mustReload, askedIds: [...askedIds], variableNames};
}

function trackOf({audio, meta}: Project): Cue[] {
  const start = meta.shared.audioOffset.get();
  return audio ? [{url: audio, start, duration: Infinity, gain: 1}] : [];
}

function clipOf(renderer: Renderer, {fps, range}: RendererSettings): Clip {
  const {playback, status} = renderer as unknown as RendererParts;
  const {width, height} = renderer.stage.finalBuffer;
  const firstFrame = status.secondsToFrames(range[0]);
  if (firstFrame > playback.duration) {
    throw backlotError(
      'ERR_RENDER',
      `The range starts after the video's ${playback.duration / fps} s. Choose an earlier one.`,
    );
  }
  // Both ends are drawn, as by Motion Canvas's own exporters.
  return {
    width,
    height,
    fps,
    firstFrame,
    frames: Math.min(playback.duration, status.secondsToFrames(range[1])) - firstFrame + 1,
  };
}
