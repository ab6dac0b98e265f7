import fc from 'fast-check';
import {expect, test} from 'vitest';
import {planTiming} from './plan.js';

const fps = 100;
/** Events are `[reached, time]`. */
const scene = (seconds: number, ...events: number[][]) => ({
  name: 'scene',
  frames: Math.round(seconds * fps),
  events: events.map(([reached, time], at) => ({name: `e${at}`, reached: reached!, time: time!})),
  speech: [],
});
const round = (value: number) => Number(value.toFixed(2));

/** Lines are `[start, end, length]`. */
function plan(reference: ReturnType<typeof scene>[], lines: number[][], more = {}) {
  const result = planTiming({
    fps,
    reference,
    runs: reference,
    lines: lines.map(([start, end, length]) => ({start: start!, end: end!, length: length!})),
    mayMovePicture: true,
    ...more,
  });
  return {
    lines: result.lines.map(({start, end}) => [round(start), round(end)]),
    tempos: result.lines.map(({tempo}) => round(tempo)),
    over: result.lines.map(({tooLong}) => round(tooLong?.seconds ?? 0)),
    events: result.scenes.flatMap(({events}) => events.map(([, time]) => round(time))),
    seconds: result.scenes.map(({frames}) => frames / fps),
    late: result.late.map(({name, seconds}) => [name, round(seconds)]),
  };
}

test('an event keeps its place in its line or pause, and the pauses stay', () => {
  const reference = [scene(4, [0, 2], [2, 3.5]), scene(4, [0, 1], [1, 3])];
  expect(
    plan(reference, [
      [1, 3, 4],
      [4.5, 6.5, 1],
    ]),
  ).toMatchObject({
    lines: [
      [1, 5],
      [6.5, 7.5],
    ],
    events: [3, 5.5, 0.75, 2],
    seconds: [6, 3],
    tempos: [1, 1],
  });
});

test('a line waits for an animation that cannot finish in time', () => {
  const reference = [scene(9, [0, 1.5], [4.5, 5], [5, 8])];
  expect(
    plan(reference, [
      [1, 3, 1],
      [4, 6, 2],
    ]),
  ).toMatchObject({
    lines: [
      [1, 2],
      [3.25, 5.25],
    ],
    events: [1.25, 4.25, 7.25],
    late: [],
  });
});

test('a line that has begun goes on, and the next one waits', () => {
  const reference = [scene(9, [0, 2], [4, 4], [4, 8])];
  expect(
    plan(reference, [
      [1, 5, 2],
      [6, 7, 1],
    ]),
  ).toMatchObject({
    lines: [
      [1, 3],
      [5, 6],
    ],
    events: [1.5, 3.5, 7],
    late: [['e1', 1]],
  });
});

test('a stretch without events is fitted, and what does not fit is reported', () => {
  const lines = [
    [0, 1.5, 1.8],
    [2, 3.5, 2.09],
    [4, 5.5, 3],
    [6, 7, 1],
  ];
  const fitted = plan([scene(8)], lines);
  expect(fitted).toMatchObject({
    lines: [
      [0, 1.8],
      [2, 3.9],
      [4, 6.5],
      [6.6, 7.6],
    ],
    tempos: [1, 1.1, 1.2, 1],
    over: [0, 0, 0.6, 0],
    seconds: [8],
  });
  const shared = plan([scene(8, [0, 3], [3, 7])], lines, {mayMovePicture: false});
  expect(shared).toEqual(fitted);
});

test("a scene holds its last frame for the rest of an event's line", () => {
  const result = plan(
    [scene(3, [0, 1]), scene(2, [0, 1])],
    [
      [0, 2, 7.2],
      [3.1, 4.1, 1],
    ],
  );
  expect(result).toMatchObject({
    tempos: [1.2, 1],
    over: [0, 0],
    lines: [
      [0, 6],
      [6.1, 7.1],
    ],
  });
  expect(result.seconds[0]).toBeCloseTo(6, 1);
});

test('an event that the locale has dragged stays there, and moves no speech', () => {
  const dragged = scene(7, [0, 4], [4, 6]);
  Object.assign(dragged.events[0]!, {isDragged: true});
  expect(plan([scene(7, [0, 2], [2, 6])], [[1, 3, 4]], {runs: [dragged]})).toMatchObject({
    lines: [[1, 5]],
    events: [4, 8],
  });
});

test('lines never overlap or exceed 1.2, and no event comes before its animation has ended', () => {
  const tenths = (max: number, min = 0) => fc.integer({min, max}).map(count => count / 10);
  const scenes = fc.array(
    fc.tuple(fc.array(fc.tuple(tenths(20), tenths(30)), {maxLength: 4}), tenths(30, 1)),
    {minLength: 1, maxLength: 4},
  );
  const speech = fc.array(fc.tuple(tenths(15), tenths(40, 3), tenths(60, 3)), {maxLength: 10});
  fc.assert(
    fc.property(scenes, speech, (steps, spoken) => {
      const reference = steps.map(([waits, tail]) => {
        let time = 0;
        const events = waits.map(([busy, wait]) => [(time += busy), (time += wait)]);
        return scene(time + tail, ...events);
      });
      let time = 0;
      const lines = spoken.map(([pause, usual, length]) => [
        (time += pause),
        (time += usual),
        length,
      ]);
      const result = plan(reference, lines);
      for (const [at, [start]] of result.lines.entries())
        expect(start).toBeGreaterThanOrEqual((result.lines[at - 1]?.[1] ?? 0) - 0.011);
      expect(Math.max(1, ...result.tempos)).toBeLessThanOrEqual(1.2);
      for (const [index, [waits, tail]] of steps.entries()) {
        let free = 0;
        for (const [busy] of waits) {
          const due = result.events.shift()!;
          expect(due).toBeGreaterThanOrEqual(free + busy - 0.011);
          free = due;
        }
        expect(result.seconds[index]).toBeGreaterThanOrEqual(free + tail - 0.011);
      }

      // A dub that takes as long as the recording changes nothing.
      const same = plan(
        reference,
        lines.map(([start, end]) => [start!, end!, end! - start!]),
      );
      expect(same.seconds).toEqual(reference.map(({frames}) => frames / fps));
      expect(same.lines).toEqual(lines.map(([start, end]) => [round(start!), round(end!)]));
    }),
    {seed: 1, numRuns: 500},
  );
});
