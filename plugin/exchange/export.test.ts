import {existsSync, symlinkSync} from 'node:fs';
import {join} from 'node:path';
import {parse} from 'csv-parse/sync';
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {exchanging} from '../testing/exchange.js';

const FORMATS = [
  ['xliff', 'out/de.xlf'],
  ['po', 'out/de.po'],
  ['csv', 'out/de.csv'],
] as const;
const project = {
  'locales/en.yaml': 'hero:\n  # Keep it short\n  title: Tom & "Jo"\n404: =1+1\n',
  'locales/de.yaml': '404: =2\n',
  'src/a.ts': '\n"<< hero.title | translate >>"',
};
const rowsOf = (text: string): string[][] => parse(text, {bom: true}).slice(1);

test('XLIFF', () => {
  const {export: run, read} = exchanging(project);
  expect(run('xliff')).toEqual([{locale: 'de', file: 'out/de.xlf', texts: 2, untranslated: 1}]);
  expect(read('out/de.xlf')).toBe(`<?xml version="1.0" encoding="UTF-8"?>
<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
  <file original="motion-backlot" datatype="plaintext" source-language="en" target-language="de">
    <body>
      <trans-unit id="hero.title" resname="hero.title" xml:space="preserve">
        <source>Tom &amp; "Jo"</source>
        <target></target>
        <note from="developer">Keep it short</note>
        <context-group purpose="location">
          <context context-type="sourcefile">src/a.ts</context>
          <context context-type="linenumber">2</context>
        </context-group>
      </trans-unit>
      <trans-unit id="404" resname="404" xml:space="preserve">
        <source>=1+1</source>
        <target state="translated">=2</target>
      </trans-unit>
    </body>
  </file>
</xliff>
`);
});

test('PO', () => {
  const {export: run, read} = exchanging(project);
  run('po');
  expect(read('out/de.po').split('\n\n')).toEqual([
    expect.stringMatching(/"Language: de\\n"[^]*charset=UTF-8/),
    '#: src/a.ts:2\n#. Keep it short\nmsgctxt "hero.title"\nmsgid "Tom & \\"Jo\\""\nmsgstr ""',
    'msgctxt "404"\nmsgid "=1+1"\nmsgstr "=2"\n',
  ]);
});

test('CSV', () => {
  const {export: run, read} = exchanging(project);
  run('csv');
  expect(read('out/de.csv').split('\r\n')).toEqual([
    '\uFEFFkey,source (en),translation (de),comment,used in',
    'hero.title,"Tom & ""Jo""",,Keep it short,src/a.ts:2',
    "'404,'=1+1,'=2,,",
    '',
  ]);
});

test('only what a spreadsheet would change gets an apostrophe', () => {
  const guarded = ['=A1', '+49', '- a', '@me', '\ta', "'=a", '007', '1/2', '50 %', 'May 5', 'TRUE'];
  const plain = ["'tis", '3 steps', 'May', 'a = b'];
  const {export: run, read} = exchanging({
    'locales/en.json': JSON.stringify([...guarded, ...plain]),
  });
  run('csv');
  const cells = rowsOf(read('out/de.csv')).map(row => row[1]);
  expect(cells).toEqual([...guarded.map(text => `'${text}`), ...plain]);
});

test.each(FORMATS)('any text comes back from %s, and works as a dictionary', (format, file) => {
  const unit = fc.oneof(
    fc.constantFrom(...' \n\t=+-@\'",;\\#<>&1a\x1b\u00A0\u2028', ']]>', '\\n', 'long '.repeat(20)),
    fc.string({unit: 'grapheme', minLength: 1, maxLength: 1}),
    ...(format === 'csv' ? [] : [fc.constant('\r')]),
  );
  const text = fc.string({unit}).filter(text => !!text.trim() && !/[{}]/.test(text));
  const [en, de] = [1, 2].map(seed =>
    Object.fromEntries(fc.sample(text, {seed, numRuns: 300}).map((text, i) => [`k${i}`, text])),
  );
  const source = {'locales/en.json': JSON.stringify(en)};
  const there = exchanging({...source, 'locales/de.json': JSON.stringify(de)});
  there.export(format);
  const back = exchanging({...source, [file]: there.read(file)});
  expect(back.import(file).problems).toEqual([]);
  expect(JSON.parse(back.read('locales/de.json'))).toEqual(de);
  if (format === 'csv') return;
  const direct = exchanging({...source, [file.replace('out', 'locales')]: there.read(file)});
  direct.export(format);
  expect(direct.read(file)).toBe(there.read(file));
});

test.each<[string, string, string[]]>([
  [
    'en.yaml',
    '# File\n\n# Group\ng: # too\n  # One\n  # two\n  a: x # three\n  b: "y # z"',
    ['Group\ntoo\nOne\ntwo\nthree', 'Group\ntoo'],
  ],
  ['en.yaml', '# yaml-language-server: a\na: | # Long\n  # text\nb: x', ['Long', '']],
  ['en.yml', '# File\nen:\n  # One\n  a: x', ['One']],
  [
    'en.json',
    '{\n// One\n"a": "//x", // two\n/**\n * Three\n */\n"b": "x", "c": "x" /* 4 */}',
    ['One\ntwo', 'Three', "'4"],
  ],
  ['app_en.arb', '{"a": "x", "@a": {"description": "One"}, "b": "x"}', ['One', '']],
  ['en/messages.json', '{"a": {"message": "x", "description": "One"}}', ['One']],
  ['en.po', '# two\n#. One\nmsgid "a"\nmsgstr "x"', ['One\ntwo']],
])('case %#: the comments of %s', (name, file, comments) => {
  const {export: run, read} = exchanging({[`locales/${name}`]: file});
  run('csv');
  expect(rowsOf(read('out/de.csv')).map(row => row[3])).toEqual(comments);
});

test("a locale gets neither its parent's texts nor another tool's keys", () => {
  const {export: run} = exchanging({...project, 'locales/en/site.json': '{"a": "x"}'});
  expect(run('po', {locales: ['all', 'de_at']})).toMatchObject([
    {file: 'out/de.po', texts: 2, untranslated: 1},
    {file: 'out/de-AT.po', texts: 2, untranslated: 2},
  ]);
  expect(() => run('po', {locales: ['../de']})).toThrow('"../de" is no locale');
});

test.each(FORMATS)('%s: work is never written over until it is imported', (format, file) => {
  const {export: run, import: merge, read, write, root} = exchanging(project);
  run(format);
  write({'locales/de.yaml': '404: =3'});
  run(format);
  const work = read(file).replace('=3', '=4');
  write({[file]: work});
  expect(() => run(format, {locales: ['fr', 'de']})).toThrow(/has 1 translation .* "404"/);
  expect([read(file), existsSync(join(root, file.replace('de', 'fr')))]).toEqual([work, false]);
  merge(file);
  run(format);

  write({[file]: 'half "a file'});
  expect(() => run(format)).toThrow('cannot be checked');
  run(format, {force: true});
  expect(read(file)).toBe(work);
});

test('a dictionary is never written over', () => {
  const {export: run, root} = exchanging({'locales/en.yaml': 'a: x', 'locales/de.po': ''});
  expect(() => run('po', {folder: join(root, 'locales'), force: true})).toThrow('is a dictionary');
  // The link stands for any other spelling, such as `Locales` where letter case does not count.
  symlinkSync(join(root, 'locales'), join(root, 'alias'), 'junction');
  expect(() => run('po', {folder: join(root, 'alias'), force: true})).toThrow('is a dictionary');
});

test('a broken marker is only a warning', () => {
  const {export: run, warnings} = exchanging({...project, 'b.ts': '"<< a | translate | shout >>"'});
  expect(run('po')).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining('b.ts:1')]);
});
