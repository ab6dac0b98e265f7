// Runs generated scenes before and after, through our transform and esbuild, as Vite does.
import fc from 'fast-check';
import {transformWithEsbuild} from 'vite';
import {expect, test} from 'vitest';
import {format, formatRich} from '../../runtime/i18n/index.js';
import {extractable} from '../testing/extraction.js';
import {findMarkers} from '../translate/markers.js';
import {applyEdits, translateSource} from '../translate/source.js';
import {Translator} from '../translate/translator.js';

const CASES = 400;
const WORDS = [
  'word',
  'Größe',
  '語',
  '😀',
  'e\u0301',
  'no',
  ' ',
  '  ',
  '\t',
  '\u00A0',
  '\u3000',
  '\u200B',
  '\uFEFF',
  '#',
  ': ',
  '%',
  '|',
  '$',
  '-',
  '1',
];
const LINE_ENDS = ['\n', '\r\n', '\r', '\n    ', '\u2028'];
const ENTITIES = [
  '&',
  '&amp;',
  '&nbsp;',
  '&#32;',
  '&#10;',
  '&#x1F600;',
  '&#X41;',
  '&#+65;',
  '&lt;&lt;',
  '&apos;',
  '&hellip;',
  '&bogus;',
  '&amp',
  '&#123;',
  '&amp;lt;',
];
const SYNTAX = ['{', '}', '{{', '}}', '{n}', '<', '>', '<<', '>>', '<b>', '{{ a | b }}'];
const ESCAPES = [
  '\\n',
  '\\\\',
  "\\'",
  '\\"',
  '\\`',
  '\\u{1F600}',
  '\\x00',
  '\\ud800',
  '\\\n',
  '\\x3c< a \\x7c translate >\\x3e',
];
const VALUES = [
  'big',
  'small',
  'nothing',
  'null',
  'false',
  'true',
  '-0',
  'NaN',
  '10n',
  'date',
  'money',
  '[1, 2]',
  'big * 2',
  'big.toFixed(1)',
  'next()',
  'count++',
  'count',
  '(next(), count)',
  "(big ? 'inner word' : 0)",
  '`inner ${big}`',
  "'{a}'",
];

const of = (...lists: string[][]) =>
  fc
    .array(fc.constantFrom(...lists.flat(), 'word', 'word'), {maxLength: 6})
    .map(pieces => pieces.join(''));
const value = fc.constantFrom(...VALUES);
const string = fc.oneof(
  of(WORDS, SYNTAX, ESCAPES, ['"', '`']).map(text => `'${text}'`),
  of(WORDS, SYNTAX, ESCAPES, ["'", "''"]).map(text => `"${text}"`),
);
const chunk = of(WORDS, SYNTAX, ESCAPES, LINE_ENDS, ["'", "'", "''", '"']).map(text =>
  text.replaceAll('${', '$ {'),
);
const template = fc
  .array(fc.tuple(value, chunk), {maxLength: 3})
  .chain(rest =>
    chunk.map(
      first => `\`${first}${rest.map(([value, text]) => `\${${value}}${text}`).join('')}\``,
    ),
  );
const operand = fc.oneof(
  string,
  template,
  value.filter(text => text !== '10n'),
);
const sum = fc
  .tuple(fc.array(operand, {maxLength: 2}), string, fc.array(operand, {maxLength: 2}))
  .map(parts => parts.flat().join(' + '));
const expression = fc.oneof(
  string,
  template,
  sum,
  fc.tuple(string, sum).map(([a, b]) => `(${a}) + (${b})`),
);
const jsxText = of(WORDS, LINE_ENDS, ENTITIES, ["'", '"', '\\']);
const child = fc.oneof(
  jsxText,
  jsxText.map(text => `<Txt.b>${text}</Txt.b>`),
  fc.constant("{' '}"),
  fc
    .tuple(value, jsxText, jsxText, expression)
    .map(([fill, a, b, code]) => `<Txt fill={${fill}}>${a}<Txt.i>${b}</Txt.i>{${code}}</Txt>`),
  fc.oneof(expression, value, fc.constant('/* note */')).map(code => `{${code}}`),
);
const element = fc.oneof(
  of(WORDS, LINE_ENDS, ENTITIES, SYNTAX, ["'", '\\']).map(text => `<Txt text="${text}" />`),
  expression.map(code => `<Txt text={${code}} />`),
  expression.map(code => `<Txt text={() => ${code}} />`),
  fc.array(child, {maxLength: 4}).map(children => `<Txt>${children.join('')}</Txt>`),
  fc.array(child, {minLength: 3, maxLength: 6}).map(children => `<Txt>${children.join('')}</Txt>`),
);

/** Gives the props that each Txt is made with. */
async function run(source: string): Promise<unknown[]> {
  const {code} = await transformWithEsbuild(source, 'scene.tsx', {
    format: 'cjs',
    jsx: 'automatic',
    jsxImportSource: '@motion-canvas/2d',
  });
  const jsx = (_: unknown, props: {text?: unknown}) =>
    typeof props.text === 'function' ? {text: props.text()} : props;
  const module = {exports: {default: []}};
  new Function('require', 'module', code)(
    () => ({Txt: {}, jsx, jsxs: jsx, format, formatRich}),
    module,
  );
  return module.exports.default;
}

test.each([
  [1, 'en.yaml'],
  [2, 'en.json'],
])('every Txt gets the same props after as before (seed %i, %s)', async (seed, dictionary) => {
  const elements = fc.sample(element, {seed, numRuns: CASES});
  const before = `import {Txt} from '@motion-canvas/2d';
    const big = 1234567.891234, small = 1e-7, date = new Date(0), money = new (class {
      valueOf() { return 5; }
      toString() { return '5.00'; }
    })();
    let nothing, count = 0;
    const next = () => ++count;
    export default [${elements.join(',\n')}];`;
  const project = extractable({'scene.tsx': before, [`locales/${dictionary}`]: ''});
  const {texts, errors} = await project.extract();
  expect(errors).toEqual([]);
  expect(texts.length).toBeGreaterThan(CASES / 2);
  expect(texts.filter(({text}) => text.includes('</b>')).length).toBeGreaterThan(CASES / 20);

  const dictionaries = project.dictionaries();
  const text = project.read('scene.tsx');
  const file = {text, name: 'scene.tsx', markers: findMarkers(text, dictionaries.options)};
  const warnings: string[] = [];
  const after = applyEdits(
    text,
    translateSource(file, new Translator(dictionaries, warning => warnings.push(warning))),
  );
  const [expected, actual] = await Promise.all([run(before), run(after)]);
  for (const [index, source] of elements.entries())
    expect(actual[index], JSON.stringify(source)).toEqual(expected[index]);
  expect(warnings).toEqual([]);
  expect((await project.extract()).files).toEqual([]);
});
