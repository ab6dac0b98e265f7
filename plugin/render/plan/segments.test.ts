import fc from 'fast-check';
import {expect, test} from 'vitest';
import type {MeasuredVideo} from './measure.js';
import {covers, cutSegments, selectFrames} from './segments.js';

const seeded = {seed: 1, numRuns: 300};
const scene = fc.record({
  frames: fc.nat(200),
  overlap: fc.nat(20),
});
const scenes = fc.array(scene, {minLength: 1, maxLength: 6});

function videoOf(list: {frames: number}[], measured = list.length): MeasuredVideo {
  let end = 0;
  const scenes = list.map((scene, index) => ({
    ...scene,
    name: `scene${index}`,
    firstFrame: (end += scene.frames) - scene.frames,
    cues: [],
  }));
  const sceneNames = scenes.map(({name}) => name);
  const video = {scenes: scenes.slice(0, measured), sceneNames, fps: 10, range: [0, null]};
  return video as unknown as MeasuredVideo;
}

const count = (from: number, frames: number) => Array.from({length: frames}, (_, at) => from + at);

test('the segments hold each frame of a range once, in order', () => {
  fc.assert(
    fc.property(scenes, fc.nat(), fc.nat(), (list, start, length) => {
      const video = videoOf(list);
      const total = selectFrames(video, {}).frames;
      const from = start % total;
      const frames = 1 + (length % (total - from));
      const tasks = cutSegments(video, {from, frames});
      expect(tasks.filter(task => task.frames < 1)).toEqual([]);
      expect(tasks.flatMap(task => count(task.from, task.frames))).toEqual(count(from, frames));
    }),
    seeded,
  );
});

test('a scene keeps its segments when an earlier one gets longer', () => {
  fc.assert(
    fc.property(scene, scenes, fc.nat(99), (first, rest, more) => {
      const cutsWith = (frames: number) => {
        const video = videoOf([{...first, frames}, ...rest]);
        const segments = cutSegments(video, selectFrames(video, {}));
        return segments.filter(({scene}) => scene).map(one => [one.from - frames, one.frames]);
      };
      expect(cutsWith(2 + more)).toEqual(cutsWith(1));
    }),
    seeded,
  );
});

test('a scene that gets longer keeps all but its last segment', () => {
  fc.assert(
    fc.property(fc.nat(400), fc.nat(99), (frames, more) => {
      const [short, long] = [frames, frames + more].map(frames => {
        const video = videoOf([{frames}]);
        return cutSegments(video, selectFrames(video, {})).map(one => [one.from, one.frames]);
      });
      expect(long!.slice(0, short!.length - 1)).toEqual(short!.slice(0, -1));
    }),
    seeded,
  );
});

test('the scenes that cover a range give the frames that all scenes would', () => {
  fc.assert(
    fc.property(scenes, fc.nat(600), (list, end) => {
      const selection = {range: [0, end / 10] as [number, number]};
      const needed = list.findIndex((_, at) => covers(videoOf(list, at + 1), selection)) + 1;
      const [some, all] = [videoOf(list, needed || list.length), videoOf(list)];
      expect(selectFrames(some, selection)).toEqual(selectFrames(all, selection));
      const last = cutSegments(all, selectFrames(all, selection)).at(-1)!;
      expect(some.scenes).toHaveLength(last.scene + 1);
    }),
    seeded,
  );
});
