// A render's `ReadOnlyTimeEvents` differs from the editor's: it waits a negative time for an event
// that has passed, which turns the scene's clock back, and it waits again for a name used twice.
import type {Scene} from '@motion-canvas/core';
import type {Report} from '../findings.js';
import {localeTimesOf} from './locale-events.js';

// Seconds. The editor saves an event that waits for nothing at the very time that it is reached.
const ROUNDING = 0.001;

const reachedIn = new WeakMap<Scene, Map<string, number>>();

/** The second of the scene at which each wait of its latest run has ended. */
export function timeEventsOf(scene: Scene): [name: string, time: number][] {
  return [...(reachedIn.get(scene) ?? [])];
}

export function waitAsTheEditorDoes(scene: Scene, report: Report): void {
  const reached = new Map<string, number>();
  reachedIn.set(scene, reached);
  scene.onReset.subscribe(() => reached.clear());

  scene.timeEvents.register = (name, now) => {
    const subject = `The time event "${name}" in the scene ${scene.name}`;
    if (reached.has(name)) {
      const message = `${subject} is used twice, so the second wait is zero. Give each its own name.`;
      report({code: 'EVENT_REUSED', message});
      return 0;
    }
    const saved = scene.meta.timeEvents.get().findLast(event => event.name === name);
    const target = localeTimesOf(scene).get(name) ?? (saved ? (saved.targetTime ?? 0) : now);
    const wait = target - now;
    reached.set(name, Math.max(target, now));
    if (wait < -ROUNDING) {
      report({
        code: 'EVENT_OVERRUN',
        message: `${subject} is set for ${seconds(now + wait)} but reached at ${seconds(now)}, so what follows is late. Shorten what comes before it, or move it in the editor.`,
        overrun: {event: name, seconds: -wait, follows: [...reached.keys()].at(-2)},
      });
    }
    return Math.max(0, wait);
  };
}

function seconds(time: number): string {
  return `${Number(time.toFixed(3))} s`;
}
