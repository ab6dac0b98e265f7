// Plays a project frame by frame. Motion Canvas's own loop cannot run a scene again, and drops the
// outgoing scene when it starts inside a transition.
import {
  Color,
  PlaybackState,
  Renderer,
  useScene,
  type PlaybackManager,
  type PlaybackStatus,
  type Project,
  type Scene,
} from '@motion-canvas/core';
import type {Moment} from '../findings.js';
import {internalsOf} from './internals.js';
import type {PictureSettings} from './project.js';

interface Timing {
  frames: number;
  overlap: number;
}

export class Timeline {
  readonly status: PlaybackStatus;
  readonly scenes: Scene[];
  readonly #renderer: Renderer;
  readonly #playback: PlaybackManager;
  /** For how many of its first frames a scene is drawn with the one before it. */
  readonly #overlaps = new Map<Scene, number>();

  /** Red, green and blue, if the background is opaque. */
  #background?: number[];

  private constructor(project: Project) {
    this.#renderer = new Renderer(project);
    ({playback: this.#playback, status: this.status} = internalsOf(this.#renderer));
    this.scenes = this.#playback.onScenesRecalculated.current;
  }

  static async open(project: Project, settings: PictureSettings): Promise<Timeline> {
    const timeline = new Timeline(project);
    timeline.#renderer.stage.configure(settings);
    const background = settings.background ? new Color(settings.background) : undefined;
    if (background?.alpha() === 1 && settings.colorSpace === 'srgb')
      timeline.#background = background.rgb();
    timeline.#playback.fps = settings.fps;
    timeline.#playback.state = PlaybackState.Rendering;
    await internalsOf(timeline.#renderer).reloadScenes(settings);
    return timeline;
  }

  get canvas(): HTMLCanvasElement {
    return this.#renderer.stage.finalBuffer;
  }

  /** The canvas of the whole picture comes first, then those that scenes are drawn on. */
  get contexts(): CanvasRenderingContext2D[] {
    const {context, currentContext, previousContext} = internalsOf(this.#renderer.stage);
    return [context, currentContext, previousContext];
  }

  get frame(): number {
    return this.#playback.frame;
  }

  get sceneIndex(): number {
    return this.scenes.indexOf(this.#playback.currentScene);
  }

  get runningIndex(): number {
    return this.scenes.indexOf(this.#runningScene);
  }

  get moment(): Moment {
    return {scene: this.#runningScene.name, frame: this.frame};
  }

  /** In a transition, the scene whose code is running need not be the current one. */
  get #runningScene(): Scene {
    try {
      return useScene();
    } catch {
      return this.#playback.currentScene;
    }
  }

  /** One scene, or two in a transition. */
  get shown(): Scene[] {
    const {previousScene, currentScene} = this.#playback;
    return previousScene ? [previousScene, currentScene] : [currentScene];
  }

  timingOf(index: number): Timing {
    const scene = this.scenes[index]!;
    return {frames: scene.lastFrame - scene.firstFrame, overlap: this.#overlaps.get(scene)!};
  }

  /** Runs a scene to its end, to learn its length. Those before it must be measured. */
  async measure(scene: Scene, onFrame: () => void): Promise<void> {
    const playback = this.#playback;
    const firstFrame = this.scenes[this.scenes.indexOf(scene) - 1]?.lastFrame ?? 0;
    let overlap = 0;
    playback.currentScene = scene;
    playback.frame = firstFrame;
    scene.reload();
    await scene.recalculate(frame => {
      if (playback.frame === firstFrame + overlap && !scene.isAfterTransitionIn()) overlap++;
      playback.frame = frame;
      onFrame();
    });
    this.#overlaps.set(scene, overlap);
    playback.duration = scene.lastFrame;
  }

  /** How many frames' time passes in each step of a scene. */
  set speed(frames: number) {
    this.#playback.speed = frames;
  }

  /** Starts a scene, with none before it. */
  async enter(index: number): Promise<void> {
    const [playback, scene] = [this.#playback, this.scenes[index]!];
    playback.previousScene = null;
    playback.currentScene = scene;
    playback.frame = scene.firstFrame;
    await scene.reset();
  }

  async advance(): Promise<void> {
    const playback = this.#playback;
    await playback.progress();
    // Motion Canvas takes a scene of no length for the end of the video.
    if (!playback.finished) return;
    const due = this.scenes.find(scene => scene.lastFrame > this.frame) ?? this.scenes.at(-1)!;
    if (due !== playback.currentScene && due.firstFrame === this.frame)
      await this.enter(this.scenes.indexOf(due));
  }

  /** If `mayBeBare`, the background may be left for the caller to add, which saves three passes over every pixel. */
  async draw(mayBeBare: boolean): Promise<{canvas: HTMLCanvasElement; background?: number[]}> {
    const {currentScene, previousScene} = this.#playback;
    const {stage} = this.#renderer;
    if (previousScene || !mayBeBare || !this.#background) {
      await stage.render(currentScene, previousScene);
      return {canvas: stage.finalBuffer};
    }
    const {currentContext} = internalsOf(stage);
    await currentScene.render(currentContext);
    return {canvas: currentContext.canvas, background: this.#background};
  }
}
