// The chapters that each scene has marked in its latest run.
import type {Scene} from '@motion-canvas/core';

export interface Chapter {
  title: string;
  /** Seconds. */
  start: number;
}

const marked = new WeakMap<Scene, Chapter[]>();

export function addChapter(scene: Scene, chapter: Chapter): void {
  if (!marked.has(scene)) scene.onReset.subscribe(() => marked.set(scene, []));
  marked.set(scene, [...chaptersIn(scene), chapter]);
}

/** With `start` from the start of the scene. */
export function chaptersIn(scene: Scene): Chapter[] {
  return marked.get(scene) ?? [];
}
