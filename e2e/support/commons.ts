// A project shaped like the starter of Canvas Commons, with a picture of 320×180 at 10 frames a second.
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {counterClip} from './counter-clip.js';
import {fontFile} from './ink.js';
import type {Files} from './project.js';

export const COMMONS_PACKAGES = [
  ...['core', '2d', 'editor'].map(name => `@canvas-commons/${name}@0.3.1`),
  'vite@8',
  'esbuild',
];

/** The first frame of the second scene, which has our own nodes. */
export const OURS_AT = 14;

const scene = (nodes: string, core: string, body: string, imports = ''): string => `
  import {makeScene2D, ${nodes}} from '@canvas-commons/2d';
  import {${core}} from '@canvas-commons/core';
  ${imports}
  export default makeScene2D(function* (view) {
    view.fontFamily('Own').fontSize(20);
    ${body}
  });`;

/** Uses only the fork's nodes, so that its own renderer says what is right. */
const theirs = (origin: string): string =>
  scene(
    'Camera, Circle, Code, Img, Latex, Node, Rect, Txt, Video',
    'all, createRef, createSignal, sound, useRandom, waitFor, waitUntil',
    `yield cache('${origin}/dusk.png');
    yield cache('${origin}/tone.wav');
    const [title, code, camera] = [createRef<Txt>(), createRef<Code>(), createRef<Camera>()];
    const count = createSignal(0);
    view.add(<>
      <Img src={cached('${origin}/dusk.png')} size={40} position={[-130, -60]} />
      <Txt ref={title} text="Begin" fill="white" position={[-100, -80]} anchor={[-1, -1]} />
      <Txt text={() => count().toFixed()} fill="white" position={[130, -60]} />
      <Code ref={code} code="let a = 1;" fontFamily="Own" fontSize={14} fill="white" position={[-90, -20]} />
      <Latex tex="x^2" fill="white" height={20} position={[40, -20]} />
      <Rect rough size={30} radius={6} stroke="gold" lineWidth={2} x={() => 100 + count()} y={-20} />
      <Video src="/counter.mp4" time={0.55} y={80} />
      <Camera ref={camera}><Circle size={10} fill="red" position={[140, 60]} /></Camera>
    </>);
    yield* all(title().text('End', 0.3), title().opacity(0.5, 0.3), count(9, 0.3));
    yield* waitUntil('beat');
    sound(cached('${origin}/tone.wav')).trim(0, 0.2).gain(-6).play();
    view.add(<Circle size={10} fill="lime" x={useRandom().nextInt(-150, 150)} y={60} />);
    yield* all(code().code('let b = 22;', 0.3), camera().zoom(0.8, 0.3));
    // Only the shift of the camera's scene takes this text out of the picture.
    const note = <Node x={70} y={20}><Txt text={'<< note | translate >>'} fill="white" /></Node>;
    view.add(<Camera scene={note} />);
    yield* waitFor(0.7);`,
    `import {cache, cached} from 'motion-backlot';`,
  );

const OURS = scene(
  'Code, Txt, Video',
  'createRef, waitFor',
  `const clip = createRef<Video>();
  const fitted = createRef<FitTxt>();
  view.add(<>
    <Video ref={clip} src="/counter.mp4" y={-80} />
    <FitTxt ref={fitted} fill="white" width={200} fontSize={60} letterSpacing={8} y={-50}>Much <Txt fontSize={90}>too</Txt> long</FitTxt>
    <Txt text={'<< greeting | translate >>'} fill="white" width={300} y={-15} />
    <Code code={'<< command | translate >>'} fontFamily="Own" fill="white" position={[60, 15]} />
    <Subtitles fontSize={16} />
  </>);
  yield clip();
  clip().play();
  const size: number = fitted().fittedFontSize();
  yield* say('<< line | translate >>');
  yield* waitFor(size < 60 ? 0.5 : 0);`,
  `import {FitTxt, say, Subtitles} from 'motion-backlot/scene';`,
);

export function commonsFiles(origin: string, options: object): Files {
  return {
    'package.json': '{"private": true, "type": "module"}',
    'tsconfig.json': '{"extends": "@canvas-commons/2d/tsconfig.project.json", "include": ["src"]}',
    'commons-plugin.js': readFileSync(join(import.meta.dirname, 'commons-plugin.js')),
    'vite.config.ts': `import {backlot} from 'motion-backlot/vite';
      import canvasCommons from './commons-plugin.js';
      export default {plugins: [canvasCommons(), backlot(${JSON.stringify(options)})]};`,
    'locales/en.yaml': 'greeting: Hello!\nline: Good day\nnote: Note\ncommand: run',
    'locales/de.yaml':
      'greeting: Hallo!\nline: Guten Tag\nnote: Eine lange Randbemerkung\ncommand: ausführen und dann abwarten',
    'locales/ar.yaml': 'greeting: مرحبا!\nline: يوم سعيد\nnote: نص\ncommand: run',
    'public/counter.mp4': counterClip('counter.mp4', '10', 40),
    'src/latin.woff2': fontFile('tajawal'),
    'src/arabic.woff2': fontFile('tajawal', 'arabic-400-normal'),
    'src/fonts.css': `@font-face {font-family: Own; src: url(./latin.woff2)}
      @font-face {font-family: Own; src: url(./arabic.woff2); unicode-range: U+600-6FF}`,
    'src/env.d.ts': '/// <reference types="@canvas-commons/core/project" />',
    'src/project.meta': JSON.stringify({
      version: 0,
      shared: {size: {x: 320, y: 180}, background: 'black'},
      preview: {fps: 10},
      rendering: {fps: 10},
    }),
    'src/project.ts': `import {makeProject} from '@canvas-commons/core';
      import './fonts.css';
      import ours from './ours?scene';
      import theirs from './theirs?scene';
      export default makeProject({scenes: [theirs, ours]});`,
    'src/theirs.meta':
      '{"version": 0, "seed": 7, "timeEvents": [{"name": "beat", "targetTime": 0.5}]}',
    'src/theirs.tsx': theirs(origin),
    'src/ours.tsx': OURS,
  };
}
