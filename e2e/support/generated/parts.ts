// The things that a generated scene can show, one for each way in which a frame can depend on something.
import type {Files} from '../project.js';
import {COLOURS, FONTS, PICTURES, WORDS} from './looks.js';

export interface Part {
  imports?: string;
  /** Code that fills `cell`, a node with 40×30 pixels of room. The signal `entered` turns true after the scene's transition, and `progress` then goes from 0 to 1. */
  body: string;
  files?: Files;
  /** The dictionary's entry of that name. */
  greeting?: string;
  /** Project variables, which come from a row. */
  variables?: Record<string, string>;
}

const adds = (node: string, more: Omit<Part, 'body'> = {}): Part => ({
  body: `cell.add(${node});`,
  ...more,
});
const box = (fill: string, props = ''): string => `<Rect size={24} fill={${fill}} ${props} />`;
const colour = (look: number): string => `'${COLOURS[look]}'`;
const text = (content: string, props = ''): string =>
  `<Txt text={${content}} fill="white" ${props} />`;

/** Shows for one frame, which a sample of the frames can miss. */
const flash = (fill: string): string =>
  `yield function* () { while (!entered()) yield; yield; const flash = ${box(fill)}; cell.add(flash); yield; flash.remove(); }();`;

const shader = (look: number): string => `#version 300 es
  precision highp float;
  in vec2 sourceUV;
  out vec4 outColor;
  uniform float time;
  uniform sampler2D sourceTexture;
  void main() {
    outColor = vec4(fract(time / 4.0), ${look}.0 / 2.0, 0.5, texture(sourceTexture, sourceUV).a);
  }`;

const painted = (calls: string): Part => ({
  body: `cell.add(new (class extends Rect { draw(context) { ${calls} } })({size: 24}));`,
});

const offscreen = (create: string, look: number): string =>
  `const canvas = ${create}, brush = canvas.getContext('2d');
  brush.fillStyle = ${colour(look)};
  brush.fillRect(0, 0, 24, 12 + 12 * progress());`;
const NEW_CANVAS = `Object.assign(document.createElement('canvas'), {width: 24, height: 24})`;

/** `asset` is a URL whose content follows the look of the part of that name. */
export const PARTS: Record<string, (look: number, asset: string) => Part> = {
  colour: look => adds(box(colour(look))),
  word: look => adds(text(`'${WORDS[look]}'`)),
  'one frame': look => ({body: flash(colour(look))}),
  'one frame, from a module': look => ({
    imports: `import {flashColour} from '../flash';`,
    body: flash('flashColour'),
    files: {'src/flash.ts': `export const flashColour = ${colour(look)};`},
  }),
  theme: look =>
    adds(box('theme.accent'), {
      imports: `import {theme} from '../theme';`,
      files: {'src/theme.ts': `export const theme = {accent: ${colour(look)}};`},
    }),
  withDefaults: look =>
    adds('<Label text="Hub" />', {
      imports: `import {Label} from '../label';`,
      files: {
        'src/label.ts': `import {Txt, withDefaults} from '@motion-canvas/2d';
          export const Label = withDefaults(Txt, {fill: 'white', fontSize: ${12 + 6 * look}});`,
      },
    }),
  package: look =>
    adds(box('tint'), {
      imports: `import tint from 'tint';`,
      files: {
        'node_modules/tint/package.json': '{"name": "tint", "version": "1.0.0", "type": "module"}',
        'node_modules/tint/index.js': `export default ${colour(look)};`,
      },
    }),
  code: look =>
    adds(`<Code code="${WORDS[look]}" fontFamily="Brand" fontSize={20} fill="white" />`),
  latex: look => adds(`<Latex tex="${['W^2', 'i_1', 'M+'][look]}" fontSize={24} fill="white" />`),
  'public image': look =>
    adds('<Img src="/public.svg" />', {files: {'public/public.svg': PICTURES[look]!}}),
  'imported image': look =>
    adds('<Img src={imported} />', {
      imports: `import imported from '../imported.svg';`,
      files: {'src/imported.svg': PICTURES[look]!},
    }),
  asset: (_, asset) => ({
    body: `yield cache('${asset}', {maxAge: 0}); cell.add(<Img src={cached('${asset}')} />);`,
  }),
  'font file': look =>
    adds(text(`'Wag'`, 'fontFamily="Filed"'), {
      imports: `import '../filed.css';`,
      files: {
        'src/filed.css': '@font-face {font-family: Filed; src: url(/filed.woff2)}',
        'public/filed.woff2': FONTS[look]!,
      },
    }),
  'font in a stylesheet': look =>
    adds(text(`'Wag'`, 'fontFamily="Styled"'), {
      imports: `import '../styled.css';`,
      files: {'src/styled.css': `@font-face {font-family: Styled; src: url(/font${look}.woff2)}`},
    }),
  'font added by a scene': look => ({
    body: `document.fonts.add(yield new FontFace('Added', 'url(/font${look}.woff2)').load());
      cell.add(${text(`'Wag'`, 'fontFamily="Added"')});`,
  }),
  dictionary: look => adds(text(`'<< greeting | translate >>'`), {greeting: WORDS[look]}),
  variable: look =>
    adds(box(`useScene().variables.get('early', 'red')()`), {variables: {early: COLOURS[look]!}}),
  'variable read in drawing': look =>
    adds(box(`() => useScene().variables.get('late', 'red')()`), {
      variables: {late: COLOURS[look]!},
    }),
  'video time': look => adds(box(colour(look), 'rotation={() => view.globalTime() * 40}')),
  opacity: look => adds(`<Node opacity={${1 - look * 0.4}}>${box(`'white'`)}</Node>`),
  filter: look => adds(box(`'white'`, `filters={[blur(1), brightness(${1 - look * 0.35})]}`)),
  'cached node': look => adds(`<Node cache x={() => progress() * 6}>${box(colour(look))}</Node>`),
  clip: look => adds(`<Rect size={[${8 + 8 * look}, 24]} clip>${box(`'white'`)}</Rect>`),
  gradient: look =>
    adds(
      box(
        `new Gradient({fromX: -12, toX: 12, stops: [{offset: 0, color: ${colour(look)}}, {offset: 1, color: 'white'}]})`,
      ),
    ),
  shader: look => adds(box(`'white'`, `shaders={${JSON.stringify(shader(look))}}`)),
  'custom draw': look =>
    painted(`context.fillStyle = ${colour(look)}; context.fillRect(-12, -12, 24, 24);`),
  path: look =>
    painted(`const path = new Path2D();
      path.rect(-12, -12, ${8 + 8 * look}, 24);
      context.fillStyle = 'white';
      context.fill(path);`),
  'offscreen canvas': look =>
    painted(
      `${offscreen('new OffscreenCanvas(24, 24)', look)} context.drawImage(canvas, -12, -12);`,
    ),
  pattern: look =>
    painted(`${offscreen(NEW_CANVAS, look)}
      context.fillStyle = context.createPattern(canvas, 'repeat');
      context.fillRect(-12, -12, 24, 24);`),
  'pixels read back': look =>
    painted(`${offscreen(NEW_CANVAS, look)}
      const [r, g, b] = brush.getImageData(2, 2, 1, 1).data;
      context.fillStyle = 'rgb(' + [r, g, b] + ')';
      context.fillRect(-12, -12, 24, 24);`),
  'pixels put': look =>
    painted(`const canvas = ${NEW_CANVAS}, pixels = new ImageData(24, 24);
      pixels.data.forEach((_, at) => (pixels.data[at] = at % 4 === 3 ? 255 : ${55 + look * 100}));
      canvas.getContext('2d').putImageData(pixels, 0, 0);
      context.drawImage(canvas, -12, -12);`),
  'trail in a field': look => ({
    body: `cell.add(new (class extends Rect {
      seen = new Set();
      draw(context) {
        this.seen.add(progress());
        context.fillStyle = ${colour(look)};
        for (const at of this.seen) context.fillRect(at * 24 - 18, -12, 12, 24);
      }
    })({size: 36}));`,
  }),
  'trail in @computed': look =>
    adds(`new Trail(progress, {stroke: ${colour(look)}, lineWidth: 12})`, {
      imports: `import {Trail} from '../trail';`,
      files: {
        'src/trail.ts': `import {computed, Line} from '@motion-canvas/2d';
          export class Trail extends Line {
            private readonly seen = [[-18, 0], [-8, 0]];
            constructor(private readonly progress, props) {
              super(props);
              this.points(() => this.collected());
            }
            @computed()
            private collected() {
              this.seen.push([this.progress() * 24 - 7, Math.sin(this.progress() * 9) * 6]);
              return [...this.seen];
            }
          }`,
      },
    }),
};
