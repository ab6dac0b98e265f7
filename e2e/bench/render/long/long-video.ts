// A finished video as real ones are built. About 60% of its frames equal the one before.
import {fontFile} from '../../../support/ink.js';
import type {Files} from '../../../support/project.js';
import {BACKLOT_CONFIG} from '../projects.js';
import {FPS, SIZE, type WrittenVideo} from '../videos.js';
import {SCENES, type LongScene} from './scenes.js';
import {sharedModules} from './shared-modules.js';

const STEP_SECONDS = 6.5;
const MOVING_SHARE = 0.4;

/** It shows for one move, in the middle of the video. */
export const ONE_WORD = {file: 'src/scenes/blocks.tsx', pattern: /(?<=Most of these are )\w+/};

/** Every other note is the same in both locales. */
export const GERMAN_NOTES = {
  encoder: 'Nur hier geht etwas verloren',
  rounding: 'Größere Schritte, kleinere Dateien',
  summary: 'Der Rest ist Feinarbeit',
};

const NOTES = {
  intro: '1920 × 1080 × 3 × 30',
  encoder: 'Only this step loses anything',
  colour: 'ITU-R BT.709',
  waves: 'f(x) = cos(kx)',
  cosines: 'DCT-II, N = 8',
  blocks: '8 × 8 = 64',
  rounding: 'Larger steps, smaller files',
  quality: 'PSNR / Mbit',
  search: '33 × 33 = 1089',
  skipping: 'P_Skip',
  decoder: 'H.264, VP9, AV1',
  summary: 'The rest is tuning',
};

/** 312 seconds at a `length` of 1. */
export function longVideo(length: number): WrittenVideo {
  const step = Math.round(STEP_SECONDS * length * FPS) / FPS;
  const names = SCENES.map(scene => scene.name);
  const settings = {shared: {size: SIZE, background: '#12142a'}, rendering: {fps: FPS}};
  const files: Files = {
    ...sharedModules(step * MOVING_SHARE),
    'vite.config.ts': BACKLOT_CONFIG,
    'tsconfig.json': JSON.stringify({extends: '@motion-canvas/2d/tsconfig.project.json'}),
    'src/project.ts': `import {makeProject} from '@motion-canvas/core';
      import './global.css';
      ${names.map(name => `import ${name} from './scenes/${name}?scene';`).join('\n')}
      export default makeProject({scenes: [${names.join(', ')}]});`,
    'src/project.meta': JSON.stringify({version: 0, ...settings}),
    'public/grotesk.woff2': fontFile('space-grotesk'),
    'public/mono.woff2': fontFile('jetbrains-mono'),
    'locales/en.json': JSON.stringify(NOTES, null, 2),
    'locales/de.json': JSON.stringify({...NOTES, ...GERMAN_NOTES}, null, 2),
  };
  for (const [index, scene] of SCENES.entries()) {
    const timeEvents = scene.steps.map((_, n) => ({
      name: `step ${n + 1}`,
      targetTime: (n + 1) * step,
    }));
    files[`src/scenes/${scene.name}.meta`] = JSON.stringify({
      version: 0,
      seed: index + 1,
      timeEvents,
    });
    files[`src/scenes/${scene.name}.tsx`] = sceneFile(scene, index);
  }
  return {seconds: SCENES.flatMap(scene => scene.steps).length * step, files};
}

function sceneFile({heading, setup, steps}: LongScene, index: number): string {
  const transition = ['', 'fadeTransition(MOVE / 4)', 'slideTransition(Direction.Right, MOVE / 4)'][
    index % 3
  ];
  const played = steps.map((step, n) => {
    const animation = n === 0 && transition ? `all(${transition}, ${step})` : step;
    return `yield* ${animation};\nyield* waitUntil('step ${n + 1}');`;
  });
  return `import {lines, makeScene2D, Rect} from '@motion-canvas/2d';
    import {all, Color, DEFAULT, Direction, fadeTransition, range, slideTransition, useRandom, waitUntil} from '@motion-canvas/core';
    import {Arrow, Card, Formula, Heading, Listing, note, Panel, Plot, stagger, Text} from '../components';
    import {MOVE, theme} from '../theme';

    export default makeScene2D(function* (view) {
      view.add(<Heading text="${heading}" />);
      ${setup}
      ${played.join('\n')}
    });`;
}
