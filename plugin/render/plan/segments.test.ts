import fc from 'fast-check';
import {expect, test} from 'vitest';
import type {Plan} from './plan.js';
import {cutSegments, selectFrames} from './segments.js';

const seeded = {seed: 1, numRuns: 300};
const scene = fc.record({
  frames: fc.nat(200),
  overlap: fc.nat(20),
  needsEveryFrame: fc.boolean(),
  isVolatile: fc.boolean(),
});
const scenes = fc.array(scene, {minLength: 1, maxLength: 6});

function planOf(list: {frames: number}[]): Plan {
  let end = 0;
  const scenes = list.map((scene, index) => ({
    ...scene,
    name: `scene${index}`,
    key: `key${index}`,
    firstFrame: (end += scene.frames) - scene.frames,
    group: [],
    fonts: [],
  }));
  return {scenes, fps: 10, range: [0, null], statefulModules: []} as unknown as Plan;
}

const count = (from: number, frames: number) => Array.from({length: frames}, (_, at) => from + at);

test('the segments hold each frame of a range once, in order', () => {
  fc.assert(
    fc.property(scenes, fc.nat(), fc.nat(), (list, start, length) => {
      const plan = planOf(list);
      const total = selectFrames(plan, {}).frames;
      const from = start % total;
      const frames = 1 + (length % (total - from));
      const tasks = cutSegments(plan, {from, frames}).map(({task}) => task);
      expect(tasks.filter(task => task.frames < 1)).toEqual([]);
      expect(tasks.flatMap(task => count(task.from, task.frames))).toEqual(count(from, frames));
    }),
    seeded,
  );
});

test('a scene keeps its segments when an earlier one gets longer', () => {
  fc.assert(
    fc.property(scene, scenes, fc.nat(99), (first, rest, more) => {
      const keysWith = (frames: number) => {
        const plan = planOf([{...first, frames}, ...rest]);
        const segments = cutSegments(plan, selectFrames(plan, {}));
        return segments.filter(({shown}) => !shown.includes('scene0')).map(({key}) => key);
      };
      expect(keysWith(2 + more)).toEqual(keysWith(1));
    }),
    seeded,
  );
});
