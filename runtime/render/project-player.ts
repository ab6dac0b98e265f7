// One project in one page: opens it, measures its scenes, and plays stretches of it.
import type {Project} from '@motion-canvas/core';
import {missedIds} from '../dev-server/asset-usage.js';
import {uncachedReads} from '../dev-server/dev-warnings.js';
import type {Moment} from '../findings.js';
import {pendingValues} from '../motion-canvas/early-reads.js';
import {openProject, type PictureSettings, type ProjectFiles} from '../motion-canvas/project.js';
import {hostSoundsIn} from '../motion-canvas/sounds.js';
import {timeEventsOf, waitAsTheEditorDoes} from '../motion-canvas/time-events.js';
import {Timeline} from '../motion-canvas/timeline.js';
import {onVariableRead} from '../motion-canvas/variables.js';
import {moduleOf} from '../motion-canvas/vite-plugin.js';
import {chaptersIn} from '../scene/chapters.js';
import {cuesIn} from '../scene/cues.js';
import {narration, narrationCuesOf} from '../scene/narration.js';
import {textLocale} from '../text/text-rules.js';
import type {DrawnFrame, MotionBlur} from './blur/motion-blur.js';
import {createSink, describeEncoder} from './encode/create-sink.js';
import type {PictureFormat} from './encode/sink.js';
import {fingerprintOf, paintNow} from './fingerprint/record-canvases.js';
import {isVideo, soundCodecOf} from './formats.js';
import {measureScene} from './measure.js';
import {Painter, type PainterSettings} from './painter.js';
import {settingsOf} from './picture-settings.js';
import {Playhead} from './playhead.js';
import type {
  PlayTask,
  Stretch,
  PageCalls,
  PageJob,
  RenderPage,
  SoundTask,
  Traced,
} from './protocol.js';
import {breathe, createPulse} from './pulse.js';
import type {Playback} from './review/playback.js';
import {keepTo} from './timing/keep-to.js';
import type {Retiming} from './timing/retime.js';
import {LOADING, SOUND} from './tracer.js';
import {SceneLogs} from './scene-logs.js';
import {bindVariables} from './variables.js';
import {fonts, restartRandom, running, tracer} from './watchers.js';

const NOWHERE: Moment = {scene: null, frame: null};
const page = window as unknown as RenderPage;

export interface ProjectSource extends ProjectFiles, Pick<PainterSettings, 'nodes'> {
  editorFonts: string;
  isCached: (id: string) => boolean;
}

export class ProjectPlayer {
  readonly logs: SceneLogs;
  readonly #painter: Painter;
  readonly #missedByModules = [...missedIds];
  #timeline!: Timeline;
  #playhead!: Playhead;
  #format!: PictureFormat;
  #blur?: MotionBlur;
  #done?: number;
  readonly #beat = createPulse(
    () => void page.backlotBeat({done: this.#done, frame: this.#timeline.frame}),
  );

  constructor(
    private readonly source: ProjectSource,
    private readonly job: PageJob,
    fail: (error: unknown) => void,
  ) {
    const moment = (): Moment => page.backlotMoment?.() ?? NOWHERE;
    this.logs = new SceneLogs({
      ignoreErrors: job.ignoreErrors,
      moment,
      send: page.backlotReport,
      fail,
    });
    this.#painter = new Painter({
      fonts,
      nodes: source.nodes,
      report: this.logs.report,
      fail,
      quiet: page.backlotQuiet,
      sceneName: () => moment().scene!,
      onLoad: tracer.noteUrl,
    });
  }

  async open(): ReturnType<PageCalls['open']> {
    const {source, job} = this;
    fonts.addSheet(source.editorFonts);
    const own = source.settings.variables ?? {};
    const variables = bindVariables(own, job);
    onVariableRead(name => (tracer.note('variables', name), variables.onRead(name)));
    textLocale.read = () => (tracer.note('locale', 'text'), job.textLocale);
    // A plugin is handed all of them.
    if (source.settings.plugins?.length) tracer.note('variables', '*');

    const project = await openProject(source, variables.values);
    this.logs.listenTo(project.logger);
    if (project.audio) void this.#meet(project.audio);
    narration.track = project.audio;
    const settings = settingsOf(project, job);
    await this.#openTimeline(project, settings);
    const [start, end] = settings.range;
    return {
      ...this.#format,
      scenes: project.scenes.map(scene => ({name: scene.name, module: moduleOf(scene)})),
      range: [start, Number.isFinite(end) ? end : null],
      track:
        project.audio && !job.timeline?.dub
          ? {url: project.audio, start: project.meta.shared.audioOffset.get()}
          : undefined,
      narration: narrationCuesOf(this.#timeline.status),
      variableNames: Object.keys(own),
      encoder: job.output && (await describeEncoder(job.output, this.#format)),
    };
  }

  async measure({scene}: {scene: number}): ReturnType<PageCalls['measure']> {
    await this.#playhead.measure(scene);
    const hostSounds = hostSoundsIn(this.#timeline.scenes[scene]!);
    for (const url of new Set(hostSounds.map(({url}) => url))) await this.#meet(url);
    return {
      ...this.#timeline.timingOf(scene),
      cues: [...cuesIn(this.#timeline.scenes[scene]!), ...hostSounds],
      chapters: chaptersIn(this.#timeline.scenes[scene]!),
      events: timeEventsOf(this.#timeline.scenes[scene]!),
      mustReload: this.#missedByModules.some(this.source.isCached),
    };
  }

  async survey(): ReturnType<PageCalls['survey']> {
    const {runAsShared} = await import('./timing/retime.js');
    const runs = await runAsShared(this.#retiming);
    return {runs, mustReload: this.#missedByModules.some(this.source.isCached)};
  }

  async retime(task: Parameters<PageCalls['retime']>[0]): ReturnType<PageCalls['retime']> {
    const {retime} = await import('./timing/retime.js');
    return retime(this.#retiming, task);
  }

  prepare({lengths}: Pick<Stretch, 'lengths'>): Promise<void> {
    return this.#playhead.prepare(lengths);
  }

  async play(task: PlayTask): ReturnType<PageCalls['play']> {
    const {output} = this.job;
    const [sink] = await Promise.all([
      task.encode ? createSink(output!, this.#format, task.from) : undefined,
      this.#goTo(task),
    ]);
    // Video takes its background on as its colours are converted.
    const isBare = /mp4|webm/.test(output?.format ?? '');
    const sample = task.sample && new Set(task.sample);
    const fingerprints: string[] = [];
    for (let done = 0; done < task.frames; done++) {
      this.#done = done;
      if (done) await this.#playhead.advance();
      if (sample?.has(done) === false) continue;
      const {picture, fingerprint} = await (this.#blur?.isNeeded
        ? this.#blur.frame(!!sink)
        : this.#draw(isBare));
      const isRepeat = fingerprint === fingerprints.at(-1);
      fingerprints.push(fingerprint);
      if (task.expected && fingerprint !== task.expected[done]) {
        // Only to let go of the encoder.
        await sink?.finish().catch(() => undefined);
        return {fingerprints, isUnexpected: true};
      }
      if (!sink) continue;
      if (!isRepeat) paintNow(picture.canvas);
      await (isRepeat ? sink.repeat() : sink.add(picture));
    }
    // FFmpeg's last frames are still in the page.
    if (sink && output!.encoder !== 'ffmpeg')
      void page.backlotBeat({
        frame: this.#timeline.frame,
        done: task.frames - 1,
        isFinishing: true,
      });
    return {fingerprints, isUnexpected: false, config: await sink?.finish()};
  }

  async review(task: Parameters<PageCalls['review']>[0]): ReturnType<PageCalls['review']> {
    const {watchVideo} = await import('./review/watch-video.js');
    return watchVideo(await this.#playbackOf(task), task.silences);
  }

  async photograph(
    task: Parameters<PageCalls['photograph']>[0],
  ): ReturnType<PageCalls['photograph']> {
    const {photograph} = await import('./review/photograph.js');
    return photograph(await this.#playbackOf(task), task.shots);
  }

  async listen({url}: {url: string}): ReturnType<PageCalls['listen']> {
    const {audibleSpansOf} = await import('./review/audible.js');
    return audibleSpansOf(url, this.#beat);
  }

  async mix(task: SoundTask): ReturnType<PageCalls['mix']> {
    const {encodeSoundtrack} = await import('./sound/soundtrack.js');
    const settings = {codec: soundCodecOf(this.job.output!.format)!, fps: this.#format.fps};
    const {currentScene} = tracer;
    tracer.currentScene = () => SOUND;
    const config = await encodeSoundtrack(task, settings, this.#beat);
    tracer.currentScene = currentScene;
    return {config};
  }

  trace(scenes: number[]): Traced {
    return {
      trace: tracer.traceOf([LOADING, ...scenes]),
      tracedUrls: tracer.urls,
      uncachedReads: [...uncachedReads],
    };
  }

  get #retiming(): Retiming {
    const {scenes} = this.#timeline;
    const measure = async (): Promise<void> => {
      for (const scene of scenes.keys()) await this.#playhead.measure(scene);
    };
    return {scenes, measure, onProgress: this.#beat};
  }

  async #draw(isBare: boolean): Promise<DrawnFrame> {
    const picture = await this.#painter.draw(this.#timeline, isBare);
    return {picture, fingerprint: fingerprintOf(picture.canvas, picture.background)};
  }

  #goTo(stretch: Stretch): Promise<void> {
    this.#done = undefined;
    return this.#playhead.goTo(stretch);
  }

  async #playbackOf(stretch: Stretch): Promise<Playback> {
    await this.#goTo(stretch);
    return {
      timeline: this.#timeline,
      painter: this.#painter,
      frames: stretch.frames,
      fps: this.#format.fps,
      pendingValues,
      fingerprintOf,
      advance: () => ((this.#done = (this.#done ?? 0) + 1), this.#playhead.advance()),
    };
  }

  /** A `sync` mixes nothing, but must still meet the sounds that never passed through `cache`. */
  async #meet(url: string): Promise<void> {
    if (this.job.output) return;
    await fetch(url).then(
      ({body}) => body?.cancel(),
      () => undefined,
    );
  }

  async #openTimeline(project: Project, settings: PictureSettings): Promise<void> {
    const timeline = (this.#timeline = await Timeline.open(project, settings));
    // Chroma is stored for blocks of 2 by 2, so a video drops an odd last row or column.
    const {output, motionBlur} = this.job;
    const kept = (pixels: number): number =>
      output && !isVideo(output.format) ? pixels : pixels & ~1;
    this.#format = {
      width: kept(timeline.canvas.width),
      height: kept(timeline.canvas.height),
      fps: settings.fps,
    };
    // The first says that loading is over.
    this.#beat();
    await page.backlotQuiet();
    await fonts.settle();

    page.backlotMoment = () => timeline.moment;
    tracer.currentScene = () => timeline.runningIndex;
    running.name = () => timeline.moment.scene!;
    for (const scene of timeline.scenes) {
      waitAsTheEditorDoes(scene, this.logs.report);
      scene.onReset.subscribe(() => restartRandom(scene.name));
    }
    if (this.job.timeline) keepTo(timeline.scenes, this.job.timeline);
    if (motionBlur) {
      const {MotionBlur} = await import('./blur/motion-blur.js');
      this.#blur = new MotionBlur(timeline, motionBlur, () => (this.#beat(), this.#draw(false)));
    }
    const measuring = {
      timeline,
      fonts,
      logs: this.logs,
      onFrame: this.#beat,
      patience: this.job.patience / 20,
    };
    this.#playhead = new Playhead(timeline, {
      measure: scene => measureScene(timeline.scenes[scene]!, measuring),
      onFrame: () => (this.#beat(), breathe()),
    });
  }
}
