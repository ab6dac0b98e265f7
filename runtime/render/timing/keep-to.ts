import type {Scene} from '@motion-canvas/core';
import {impose} from '../../motion-canvas/scene-timing.js';
import {useDub} from '../../scene/narration.js';
import type {TimelinePlan} from './timeline-plan.js';

/** Apart from the planner, which a page that only draws need not load. */
export function keepTo(scenes: Scene[], plan: TimelinePlan | undefined): void {
  for (const [index, scene] of scenes.entries()) impose(scene, plan?.scenes[index]);
  useDub(scenes[0]!.playback, plan?.dub);
}
