// Plans a locale's timeline, and plays its scenes by the plan until they do what it expects.
import type {Scene} from '@motion-canvas/core';
import {locale} from '../../i18n/backlot.slot.js';
import {draggedTimesOf} from '../../motion-canvas/locale-events.js';
import {impose, runOf, type SceneRun} from '../../motion-canvas/scene-timing.js';
import {narration, type Timing} from '../../scene/narration.js';
import {loadDub} from './dub.js';
import {keepTo} from './keep-to.js';
import {planTimeline, type TimelinePlan} from './timeline-plan.js';

// One run shows what takes longer in this locale, and the next what follows from that.
const MOST_RUNS = 4;

export interface Retiming {
  scenes: Scene[];
  /** Runs every scene once. */
  measure: () => Promise<void>;
  onProgress: () => void;
}

/** Plays the scenes with the time events that all locales share. */
export async function runAsShared({scenes, measure}: Retiming): Promise<SceneRun[]> {
  keepTo(scenes, undefined);
  for (const scene of scenes) impose(scene, 'shared');
  await measure();
  return runsOf(scenes);
}

/** Leaves the scenes measured by the plan. */
export async function retime(
  {scenes, measure, onProgress}: Retiming,
  {reference, timing}: {reference: SceneRun[]; timing: Timing},
): Promise<TimelinePlan> {
  const {current, track} = narration;
  const dub = current?.dub && (await loadDub(current, track, onProgress));
  const parts = {timing, locale, fps: scenes[0]!.playback.fps, reference, dub};
  let plan = planTimeline(parts);
  for (let run = 1; ; run++) {
    keepTo(scenes, plan);
    await measure();
    const next = planTimeline({...parts, runs: runsOf(scenes)});
    if (pictureOf(next) === pictureOf(plan)) return (keepTo(scenes, next), next);
    if (run === MOST_RUNS) return plan;
    plan = next;
  }
}

function runsOf(scenes: Scene[]): SceneRun[] {
  return scenes.map(scene => {
    const run = runOf(scene)!;
    const dragged = draggedTimesOf(scene);
    const events = run.events.map(event => ({...event, isDragged: dragged.has(event.name)}));
    return {...run, events, speech: [...run.speech]};
  });
}

function pictureOf({scenes}: TimelinePlan): string {
  return JSON.stringify(scenes, (_, value: unknown) =>
    typeof value === 'number' ? value.toFixed(3) : value,
  );
}
