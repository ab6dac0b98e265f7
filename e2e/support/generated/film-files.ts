// Turns a generated film into a project's files.
import {films} from '../cli.js';
import {allow} from '../demo.js';
import {projectFile} from '../edited-film.js';
import type {Files} from '../project.js';
import type {Film, Scene} from './film.js';
import {BACKGROUNDS, FONTS} from './looks.js';
import {PARTS, type Part} from './parts.js';
import {SHARED_STATES} from './shared-state.js';

const [COLUMNS, ROWS] = [5, 4];
const CELL = {x: 40, y: 30};
/** A strip under the cells holds what every scene shows. */
const SIZE = {x: COLUMNS * CELL.x, y: ROWS * CELL.y + 20};
/** A range may read no variable, and a column that is neither read nor declared is an error. */
const SETTINGS = `experimentalFeatures: true, variables: {early: 'gray', late: 'gray'}`;
/** As long as the longest transition. */
const ENTRANCE = 0.6;

export interface FilmFiles {
  files: Files;
  /** What `row.json` holds. */
  variables: Record<string, string>;
}

export function filesOf(film: Film, asset: string): FilmFiles {
  const parts = film.scenes.map(scene => partsIn(film, scene, asset));
  const all = parts.flat().filter(part => part !== undefined);
  const greeting = all.find(part => part.greeting)?.greeting ?? 'Hi';
  const variables = Object.assign({}, ...all.map(part => part.variables));
  const shared = {size: SIZE, background: BACKGROUNDS[film.background]};
  const files: Files = {
    ...films({film: {scenes: [], shared}}, allow(new URL(asset))),
    'tsconfig.json': JSON.stringify({extends: '@motion-canvas/2d/tsconfig.project.json'}),
    'src/film.ts': projectFile(
      film.scenes.map(scene => scene.name),
      `import './global.css';`,
      SETTINGS,
    ),
    'src/global.css': '@font-face {font-family: Brand; src: url(/font0.woff2)}',
    ...Object.fromEntries(FONTS.map((font, at) => [`public/font${at}.woff2`, font])),
    'locales/en.yaml': `greeting: ${greeting}`,
    'locales/de.yaml': `greeting: Ö${greeting}`,
    'row.json': JSON.stringify([variables]),
    ...Object.assign({}, ...all.map(part => part.files)),
  };
  for (const [at, scene] of film.scenes.entries()) {
    const timeEvents = [{name: 'end', targetTime: ENTRANCE + scene.seconds + scene.rest}];
    files[`src/scenes/${scene.name}.meta`] = JSON.stringify({
      version: 0,
      seed: scene.seed,
      timeEvents,
    });
    files[`src/scenes/${scene.name}.tsx`] = sceneFile(scene, parts[at]!, at > 0);
  }
  return {files, variables};
}

/** By cell. Each part has a cell of its own, so that none hides another in a transition. */
function partsIn(film: Film, scene: Scene, asset: string): (Part | undefined)[] {
  const contents = Object.entries(film.contents);
  if (contents.length > COLUMNS * ROWS) throw new Error('The film has more parts than cells.');
  return contents.map(([name, {look, scenes}]) => {
    if (!scenes.includes(scene)) return undefined;
    const isFirst = film.scenes.find(other => scenes.includes(other)) === scene;
    return PARTS[name]?.(look, asset) ?? SHARED_STATES[name]!(look)[isFirst ? 'writer' : 'reader'];
  });
}

function sceneFile(scene: Scene, parts: (Part | undefined)[], mayEnter: boolean): string {
  const blocks = parts.map((part, cell) => {
    const x = ((cell % COLUMNS) + 0.5) * CELL.x - SIZE.x / 2;
    const y = (Math.floor(cell / COLUMNS) + 0.5) * CELL.y - SIZE.y / 2;
    return part
      ? `{ const cell = <Node x={${x}} y={${y}} />; view.add(cell);\n${part.body} }\n`
      : '';
  });
  return `import {blur, brightness, Code, Gradient, Img, Latex, makeScene2D, Node, Rect, Txt} from '@motion-canvas/2d';
    import {all, createSignal, fadeTransition, linear, slideTransition, useRandom, useScene, waitFor, waitUntil} from '@motion-canvas/core';
    import {cache, cached} from 'motion-backlot';
    ${parts.map(part => part?.imports ?? '').join(' ')}
    export default makeScene2D(function* (view) {
      const progress = createSignal(0), entered = createSignal(false), random = useRandom();
      view.fontFamily('Brand').fontSize(20);
      for (let n = 0; n < 4; n++) {
        const fill = 'hsl(' + random.nextInt(0, 360) + ', 90%, 60%)';
        view.add(<Rect size={16} x={() => n * 30 - 90 + progress() * 90} y={60} fill={fill} />);
      }
      ${blocks.join('')}
      yield* all(${(mayEnter && scene.transition) || 'waitFor(0)'}, waitFor(${ENTRANCE}));
      entered(true);
      yield* progress(1, ${scene.seconds}, linear);
      yield* waitUntil('end');
    });`;
}
