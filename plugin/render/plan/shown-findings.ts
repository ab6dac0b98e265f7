// The findings that concern the frames of a render, and not the scenes that ran only on the way there.
import type {FindingDraft} from '../../../runtime/findings.js';
import type {MeasuredVideo} from './measure.js';
import type {PlannedSegment} from './plan.js';
import type {Segment} from './segments.js';

/** For the scenes that show and up to the last frame that does. */
export function findingsOfMeasuring(
  {findings, scenes}: MeasuredVideo,
  segments: Segment[],
): FindingDraft[] {
  const {scene: last, from, frames} = segments.at(-1)!;
  const shown = scenes.slice(segments[0]!.playFrom, last + 1);
  const isDrawn = ({frame}: FindingDraft): boolean => (frame ?? 0) <= from + frames;
  return [...findings, ...shown.flatMap(scene => scene.findings).filter(isDrawn)];
}

export function findingsOfPlaying(
  {scenes}: MeasuredVideo,
  {plan, unrepeatable}: {plan: PlannedSegment[]; unrepeatable: Map<number, number>},
): FindingDraft[] {
  const unrepeatables = [...unrepeatable].map(([index, frame]): FindingDraft => {
    const {name} = scenes[index]!;
    const message = `The scene ${name} looks different each time that it plays, so it is never reused. Unless that is meant, look for the clock, live sound or crypto's random numbers.`;
    return {code: 'NOT_REPEATABLE', message, scene: name, frame};
  });
  // The first scene starts once before any range, as it does in Motion Canvas.
  const shown = scenes.slice(plan[0]!.segment.playFrom).map(({name}) => name);
  const found = plan.flatMap(({findings}) => findings);
  return [...found.filter(({scene}) => !scene || shown.includes(scene)), ...unrepeatables];
}
