import {runInNewContext} from 'node:vm';
import {transformSync} from 'esbuild';
import fc from 'fast-check';
import {parse} from 'parse5';
import {expect, test} from 'vitest';
import {failure} from '../../testing/failure.js';
import {translating} from '../../testing/translate.js';
import {translateText} from '../transformer.js';

const M = '<< key | translate >>';
const fill = (source, fileName, text) =>
  translateText(source, {fileName, transform: {translate: () => text}});

function evaluate(code, loader = 'tsx') {
  const h = (_tag, props, ...children) => props?.text ?? children.join('');
  return runInNewContext(transformSync(code, {loader, jsxFactory: 'h'}).code, {h});
}

function element(html, name) {
  const search = node =>
    node.tagName === name ? node : (node.childNodes ?? []).map(search).find(Boolean);
  const {childNodes, attrs} = search(parse(html));
  return {text: childNodes.map(child => child.value).join(''), attribute: attrs[0]?.value};
}

const unescapeCss = text =>
  text.replace(/\\([\da-f]+) /g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
const NOT_IN_HTML = /[\0\p{Cs}]/gu;
const NOT_IN_XML = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

const contexts = [
  ['a.ts', `<string>'[${M}]'`, code => evaluate(code, 'ts')],
  ['a.js', `0, "[{{ key | translate }}]"`, evaluate],
  ['a.tsx', `\`\${'['}${M}]\``, evaluate],
  ['a.tsx', `String.raw\`[${M}]\``, evaluate],
  ['a.tsx', `<a text="[${M}]" />`, evaluate],
  ['a.tsx', `<a text='[${M}]' />`, evaluate],
  ['a.tsx', `<a>[${M}]</a>`, evaluate],
  ['a.jsx', `'[' + <a>\n  {{ key | translate }}\n</a> + ']'`, evaluate],
  ['a.jsx', `'[' + <a>={{ key | translate }}</a>.slice(1) + ']'`, evaluate],
  ['a.html', `<p on-label="[${M}]">`, html => element(html, 'p').attribute, NOT_IN_HTML],
  [
    'a.html',
    `<p onclick="1 &lt;= 2 &amp;&amp; &quot;[${M}]&quot;">`,
    html => evaluate(element(html, 'p').attribute),
  ],
  [
    'a.html',
    `<script>0, "&quot;", '&#39;', "[${M}]"</script>`,
    html => evaluate(element(html, 'script').text),
  ],
  [
    'a.html',
    `<a href="javascript:0, '[${M}]'">`,
    html => evaluate(decodeURIComponent(element(html, 'a').attribute)),
  ],
  [
    'a.html',
    `<iframe srcdoc="<p>[${M}]</p>"></iframe>`,
    html => element(element(html, 'iframe').attribute, 'p').text,
    NOT_IN_HTML,
  ],
  ['a.json', `{"a": "[${M}]"}`, json => JSON.parse(json).a],
  ['a.txt', `[${M}]`, text => text],
  ['a.html', `<p>[${M}]</p>`, html => element(html, 'p').text, NOT_IN_HTML],
  ['a.html', `<title>[${M}]</title>`, html => element(html, 'title').text, NOT_IN_HTML],
  ['a.html', `<p title='[${M}]'>`, html => element(html, 'p').attribute, NOT_IN_HTML],
  ['a.html', `<p title=[<<key|translate>>]>`, html => element(html, 'p').attribute, NOT_IN_HTML],
  ['a.html', `<p onclick="0, '[${M}]'">`, html => evaluate(element(html, 'p').attribute)],
  ['a.html', `<p>\n<script>0, "[${M}]"</script>`, html => evaluate(element(html, 'script').text)],
  [
    'a.html',
    `<script type="application/ld+json">"[${M}]"</script>`,
    html => JSON.parse(element(html, 'script').text),
  ],
  [
    'a.html',
    `<style>a{content:"[${M}]"}</style>`,
    html => unescapeCss(/^a\{content:"([^"\n]*)"\}$/.exec(element(html, 'style').text)[1]),
    NOT_IN_HTML,
  ],
  [
    'a.svg',
    `<svg><text>[&lt;&lt; key | translate &gt;&gt;]</text></svg>`,
    svg => element(svg, 'text').text,
    NOT_IN_XML,
  ],
  [
    'a.svg',
    `<svg><text><![CDATA[[${M}]]]></text></svg>`,
    svg => element(svg, 'text').text,
    NOT_IN_XML,
  ],
];

const nasty = [
  '"',
  "'",
  '`',
  '${',
  '$&',
  '\\',
  '\n',
  '\r',
  ' ',
  '\t',
  '</script>',
  '</style>',
  '<!--',
  ']]>',
  '&amp;',
  '{',
  '}',
  '\u2028',
  '\u00a0',
  '\u0085',
  '\ud800',
  '\0',
  M,
];
const anyText = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...nasty),
    fc.string({unit: 'binary', minLength: 1, maxLength: 1}),
  ),
});

test.each(contexts)('any text survives in %s %s', (fileName, source, read, unwritable) => {
  const survives = raw => {
    const text = unwritable ? raw.replace(unwritable, '') : raw;
    expect(read(fill(source, fileName, text))).toBe(`[${text}]`);
  };
  fc.assert(fc.property(anyText, survives), {seed: 7, numRuns: 60, examples: [[nasty.join('')]]});
});

test.each([
  ['a.html', '\0'],
  ['a.svg', '\x07'],
])('%s refuses a character that it cannot hold', (fileName, text) => {
  expect(() => fill(`<p>${M}</p>`, fileName, text)).toThrow(failure('ERR_NOT_TEXT', 'U+000'));
});

test.each([
  ['a.tsx', 'const bits = key << key | translate >> 2, c = <a>@</a>;'],
  ['a.ts', 'const bits = -key << key | translate >>> 2, c = "@";'],
  ['a.ts', `// it's ${M}\n/* << broken | translate */ const pattern = /"${M}/, c = '@';`],
  ['a.tsx', `<a style={{key: 1 | translate}}>{/* ${M} */}@</a>`],
  ['a.ts', '@sealed class A { @field accessor a = `${1 << key | translate >> 1}%`; }'],
  [
    'a.html',
    `<!-- ${M} --><script>// ${M}\nkey << key | translate >> 1</script><style>/* "${M}" */</style>@`,
  ],
])('%s leaves code and comments alone: %s', (fileName, template) => {
  const slot = template.includes('%') ? '%' : '@';
  expect(fill(template.replace(slot, M), fileName, 'text')).toBe(template.replace(slot, 'text'));
});

test.each([
  ['<?xml version="1.0" encoding="iso-8859-1"?><svg id="@">@</svg>', '&#252;&#128512;'],
  ['<?xml version="1.0" encoding="UTF-8"?><svg>@</svg>', 'ü😀'],
  ['<svg style="font-family:&quot;@&quot;"/>', 'ü😀'],
])('%s holds %s', (svg, text) => {
  expect(fill(svg.replaceAll('@', M), 'a.svg', 'ü😀')).toBe(svg.replaceAll('@', text));
});

test('a backslash before a marker does not escape the translation', () => {
  expect(evaluate(fill(`0, "\\${M} \\\\${M}"`, 'a.js', 'new'))).toBe('new \\new');
  expect(evaluate(fill(`String.raw\`C:\\${M} \\\\${M}\``, 'a.js', 'new'))).toBe('C:\\new \\\\new');
  const cooking = `((texts, value) => texts.join(value))\`a\\${M}\``;
  expect(evaluate(fill(cooking, 'a.js', 'new'))).toBe('anew');
  expect(fill(`a {content: "\\${M}"}`, 'a.css', 'face')).toBe('a {content: "face"}');
});

test('keys may hold the escapes of their host', () => {
  const translate = translating({'en.yaml': 'größe: size'});
  expect(translate('"{{ \\"gr\\u00f6ße\\" | translate }}"', {fileName: 'a.json'})).toBe('"size"');
});

test.each(['`<< ${key} | translate >>`', `'<< ' + key + ' | translate >>'`])(
  'a computed key is an error: %s',
  code => {
    expect(() => fill(code, 'a.ts', '')).toThrow(
      failure('ERR_MARKER', 'a.ts:1:2', 'one piece of literal text'),
    );
  },
);

test('a syntax error is reported where it is', () => {
  expect(() => fill(`'${M}';\nconst = 1;`, 'a.ts', '')).toThrow(
    failure('ERR_MARKER', 'a.ts:2:7: Unexpected token'),
  );
});
