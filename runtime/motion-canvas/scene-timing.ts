// Notes when a scene reaches its time events, and makes it keep to times and a length that were planned for it.
import type {Scene} from '@motion-canvas/core';
import type {Speech} from '../speech/types.js';

/** All times are seconds from the start of the scene. */
export interface ReachedEvent {
  name: string;
  reached: number;
  /** When the wait ends. */
  time: number;
  /** The locale has moved it for itself. */
  isDragged?: boolean;
  /** It waits for words of a `say`, which no dub moves. */
  followsSay?: boolean;
}

/** A call of `say` or `speak`. */
export interface AskedSpeech {
  text: string;
  speech: Speech;
  /** Absent for `speak`, which plays nothing. */
  start?: number;
}

export interface SceneRun {
  name: string;
  /** As the scene's code has it, whatever was imposed. Infinity if it was cut. */
  frames: number;
  events: ReachedEvent[];
  speech: AskedSpeech[];
}

export interface PlannedSpeech {
  /** How long the scene takes it to be. */
  duration: number;
  /** When and how it is played. */
  played?: {start: number; duration: number; tempo: number};
}

export interface SceneTiming {
  events: [name: string, time: number][];
  /** A scene that ends sooner holds its last frame. */
  frames: number;
  /** If true, one that ends later is cut. */
  isExact: boolean;
  /** In the order of the calls. */
  speech: PlannedSpeech[];
}

/** `shared` plays the events as the default locale has them, whatever this locale has dragged. */
type Imposed = SceneTiming | 'shared' | undefined;

const imposed = new WeakMap<Scene, Imposed>();
const runs = new WeakMap<Scene, SceneRun>();

export function imposedOn(scene: Scene): Imposed {
  return imposed.get(scene);
}

export function timingOf(scene: Scene): SceneTiming | undefined {
  const timing = imposed.get(scene);
  return timing === 'shared' ? undefined : timing;
}

/** What the scene has done since it last started. Undefined unless something was imposed on it. */
export function runOf(scene: Scene): SceneRun | undefined {
  return runs.get(scene);
}

/** It holds from the scene's next run on. */
export function impose(scene: Scene, timing: Imposed): void {
  if (!imposed.has(scene)) watch(scene);
  imposed.set(scene, timing);
}

function watch(scene: Scene): void {
  const register = scene.timeEvents.register.bind(scene.timeEvents);
  scene.timeEvents.register = (name, reached) => {
    const wait = register(name, reached);
    const {events} = runs.get(scene)!;
    if (!events.some(event => event.name === name))
      events.push({name, reached, time: reached + Math.max(0, wait)});
    return wait;
  };

  const next = scene.next.bind(scene);
  const canTransitionOut = scene.canTransitionOut.bind(scene);
  const isFinished = scene.isFinished.bind(scene);
  // Counted as the scene steps, since a playback asks whether it has finished before the step.
  let played = 0;
  scene.onReset.subscribe(() => {
    runs.set(scene, {name: scene.name, frames: Infinity, events: [], speech: []});
  });
  scene.next = async () => {
    await next();
    played = scene.playback.frame - scene.firstFrame;
    const run = runs.get(scene);
    if (run && canTransitionOut()) run.frames = Math.min(run.frames, played);
  };
  const endsBy = (hasEnded: () => boolean, isCut: () => boolean) => (): boolean => {
    const timing = timingOf(scene);
    if (!timing) return hasEnded();
    return played >= timing.frames && (hasEnded() || (timing.isExact && isCut()));
  };
  scene.canTransitionOut = endsBy(canTransitionOut, () => true);
  // After `finishScene` it goes on behind the next one.
  scene.isFinished = endsBy(isFinished, () => !canTransitionOut());
}
