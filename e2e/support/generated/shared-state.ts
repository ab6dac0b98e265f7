// The ways in which one generated scene can leave something that a later one shows.
import {COLOURS, WORDS} from './looks.js';
import type {Part} from './parts.js';

export interface SharedState {
  /** Sets the state outright, since Motion Canvas runs each scene more than once. */
  writer: Part;
  /** The same for every look, so that its scene's source does not tell of an edit. */
  reader: Part;
}

const box = (fill: string): string => `cell.add(<Rect size={24} fill={${fill}} />);`;

/** `write` has `#` for the colour. */
function colourIn(write: string, read: string, module?: [name: string, code: string]) {
  const [name, code] = module ?? [];
  const common = module && {
    imports: `import * as ${name} from '../${name}';`,
    files: {[`src/${name}.ts`]: code!},
  };
  return (look: number): SharedState => ({
    writer: {...common, body: `${write.replace('#', `'${COLOURS[look]}'`)};`},
    reader: {...common, body: box(read)},
  });
}

export const SHARED_STATES: Record<string, (look: number) => SharedState> = {
  'shared let': colourIn('variable.set(#)', 'variable.value', [
    'variable',
    `export let value = 'gray'; export const set = to => (value = to);`,
  ]),
  'shared object': colourIn('Object(object.state).value = #', 'object.state.value', [
    'object',
    `export const state = {value: 'gray'};`,
  ]),
  'shared closure': colourIn('closure.set(#)', 'closure.get()', [
    'closure',
    `export const [get, set] = (value => [() => value, to => (value = to)])('gray');`,
  ]),
  'shared map': colourIn(`map.colours.set('a', #)`, `map.colours.get('a') ?? 'gray'`, [
    'map',
    'export const colours = new Map();',
  ]),
  'shared signal': colourIn('signal.value(#)', 'signal.value', [
    'signal',
    `import {createSignal} from '@motion-canvas/core'; export const value = createSignal('gray');`,
  ]),
  'shared while drawing': colourIn(
    `cell.add(<Rect size={4} fill={() => ((drawn.state.value = #), 'red')} />)`,
    'drawn.state.value',
    ['drawn', `export const state = {value: 'gray'};`],
  ),
  'shared window': colourIn('window.leftBehind = #', `window.leftBehind ?? 'gray'`),
  'shared prototype': colourIn('Rect.prototype.leftBehind = #', `view.leftBehind ?? 'gray'`),
  'shared document': colourIn(
    'document.body.dataset.colour = #',
    `document.body.dataset.colour ?? 'gray'`,
  ),
  'shared canvas': look => {
    const common = {
      imports: `import {sheet} from '../sheet';`,
      files: {'src/sheet.ts': 'export const sheet = new OffscreenCanvas(24, 24);'},
    };
    const fill = `Object.assign(sheet.getContext('2d'), {fillStyle: '${COLOURS[look]}'}).fillRect(0, 0, 24, 24);`;
    const show = `cell.add(new (class extends Rect { draw(context) { context.drawImage(sheet, -12, -12); } })({size: 24}));`;
    return {writer: {...common, body: fill}, reader: {...common, body: show}};
  },
  'shared Latex macro': look => {
    const shows = (tex: string): Part => ({
      body: `cell.add(<Latex tex={${JSON.stringify(tex)}} fontSize={20} fill="white" />);`,
    });
    return {writer: shows(`\\def\\word{${WORDS[look]}} x`), reader: shows('\\word')};
  },
  'shared highlighter': look => {
    const common = {
      imports: `import * as kit from '../kit';`,
      files: {
        'src/kit.ts': `import {LezerHighlighter} from '@motion-canvas/2d';
          import {parser} from '@lezer/javascript';
          export {Code} from '@motion-canvas/2d';
          export function highlighterIn(color) {
            const highlighter = new LezerHighlighter(parser);
            const {highlight} = highlighter;
            return Object.assign(highlighter, {highlight: (...args) => ({...highlight.apply(highlighter, args), color})});
          }`,
      },
    };
    return {
      writer: {
        ...common,
        body: `kit.Code.defaultHighlighter = kit.highlighterIn('${COLOURS[look]}');`,
      },
      reader: {body: `cell.add(<Code code="##" fontFamily="Brand" fontSize={32} />);`},
    };
  },
  'shared package': look => {
    const imports = `import * as d3 from 'd3-format';`;
    return {
      writer: {imports, body: `d3.formatDefaultLocale({currency: ['${WORDS[look]}', '']});`},
      reader: {imports, body: `cell.add(<Txt text={d3.format('$d')(1)} fill="white" />);`},
    };
  },
};
