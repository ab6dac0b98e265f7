// A film of three scenes whose time events were dragged to a recording. It imports nothing of ours.
import {motionCanvasProject} from './templates.js';
import {framesOf} from './decode.js';
import type {Files} from './project.js';

export const FPS = 20;

/** Each event turns the picture a shade lighter. `events` are seconds from each scene's start. */
export function narratedFilm(events: number[][], audio: string, options: object): Files {
  let shade = 0;
  const scenes = events.map((times, index) => {
    const steps = times.map(
      (_, at) =>
        `yield* waitUntil('e${at}'); view.fill('rgb(${(shade += 25)}, 0, 0)'); yield* dot.x(${20 * at}, 0.3);`,
    );
    const code = `import {Circle, makeScene2D} from '@motion-canvas/2d';
      import {waitUntil} from '@motion-canvas/core';
      export default makeScene2D(function* (view) {
        const dot = new Circle({size: 10, x: -20, fill: 'white'});
        view.add(dot).fill('rgb(${shade - 25 * times.length}, 0, 0)');
        ${steps.join('\n')}
      });`;
    return [`scene${index + 1}`, code] as const;
  });
  const files = motionCanvasProject(Object.fromEntries(scenes), options);
  const metas = events.map((times, index) => [
    `src/scenes/scene${index + 1}.meta`,
    JSON.stringify({
      version: 0,
      seed: 1,
      timeEvents: times.map((targetTime, at) => ({name: `e${at}`, targetTime})),
    }),
  ]);
  return {
    ...files,
    ...Object.fromEntries(metas),
    'src/project.ts': String(files['src/project.ts']).replace(
      '{scenes',
      `{audio: '${audio}', scenes`,
    ),
    'src/project.meta': JSON.stringify({
      version: 0,
      shared: {size: {x: 160, y: 90}},
      rendering: {fps: FPS},
    }),
  };
}

/** The seconds at which the events show in a video. */
export function eventTimesIn(file: string): number[] {
  const shades = framesOf(file).map(({rgb}) => Math.round(rgb[0]! / 25));
  return shades.flatMap((shade, frame) => (shade > (shades[frame - 1] ?? 0) ? frame / FPS : []));
}
