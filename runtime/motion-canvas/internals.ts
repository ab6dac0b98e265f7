// Members that Motion Canvas keeps private or protected, as this folder uses them.
import type {
  PlaybackManager,
  PlaybackStatus,
  Renderer,
  RendererSettings,
  Scene,
  Stage,
} from '@motion-canvas/core';

interface RendererInternals {
  playback: PlaybackManager;
  status: PlaybackStatus;
  reloadScenes(settings: Pick<RendererSettings, 'size' | 'resolutionScale'>): Promise<void>;
}

interface SceneInternals {
  /** Runs a step as this scene's own code, so that `useScene` works in it. */
  execute: <T>(step: () => T) => T;
}

interface StageInternals {
  context: CanvasRenderingContext2D;
  /** Holds the current scene alone. */
  currentContext: CanvasRenderingContext2D;
  previousContext: CanvasRenderingContext2D;
}

export function internalsOf(renderer: Renderer): RendererInternals;
export function internalsOf(scene: Scene): SceneInternals;
export function internalsOf(status: PlaybackStatus): {playback: PlaybackManager};
export function internalsOf(stage: Stage): StageInternals;
export function internalsOf(host: unknown): unknown {
  return host;
}
