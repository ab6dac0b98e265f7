import {truncateSync} from 'node:fs';
import {join} from 'node:path';
import {expect, test} from 'vitest';
import {failure} from '../testing/failure.js';
import {tempFolder} from '../testing/temp-folder.js';
import {checkColumns, columnsOf} from './column-check.js';
import {readDataRows} from './data-rows.js';

function read(name, content, warnings = []) {
  const path = join(tempFolder({[name]: content}), name);
  return readDataRows(path, message => warnings.push(message)).rows;
}

test.each([
  'name,code\n"Müller, Ana",010\nBo,',
  '\uFEFFname;code;\r\n\r\nMüller, Ana;010;\r\n;;\r\nBo\r\n',
  '\nsep=;\nname;code\n"Müller, Ana";010\nBo;',
  Buffer.from('\uFEFFname\tcode\nMüller, Ana\t010\nBo\t', 'utf16le'),
  Buffer.from('name;code\r\nMüller, Ana;010\r\nBo;', 'latin1'),
  'sep=:\nname:code\nMüller, Ana:010\nBo:',
  '"sep=;";\nname;code\nMüller, Ana;010\nBo;',
  'Guests,\nname,code\n"Müller, Ana",010\nBo,',
  'Guests, in May\n\nname;code\nMüller, Ana;010\nBo;',
  'name,code\n"Müller, Ana",010\n\uFEFFNAME,Code\nBo,',
  'sep=;\nGuests;\nname;code\nMüller, Ana;010\nsep=;\nGuests;\nname;code\nBo;',
])('%j gives the same rows', content => {
  expect(read('rows.csv', content)).toEqual([
    {name: 'Müller, Ana', code: '010'},
    {name: 'Bo', code: ''},
  ]);
});

test.each([
  ['sep=;\na,b,c;d\n1,2,3;4', [{'a,b,c': '1,2,3', d: '4'}]],
  ['sep=;\nname\nDoe, Jo', [{name: 'Doe, Jo'}]],
  ['Price, net;name\n9,90;Ana', [{'Price, net': '9,90', name: 'Ana'}]],
  ['Customers,March,\nname,city,years\nAna,Rome,2', [{name: 'Ana', city: 'Rome', years: '2'}]],
  ['name\nName\nname\nBo', [{name: 'Name'}, {name: 'Bo'}]],
  ['note\n"a,\nb,c"', [{note: 'a,\nb,c'}]],
  ['a,b\nb,b', [{a: 'b', b: 'b'}]],
])('%j is split and headed as meant', (content, rows) => {
  expect(read('rows.csv', content)).toEqual(rows);
});

test('a title as wide as the table is found out by its columns', () => {
  const columns = columnsOf(read('rows.csv', 'Customers,March\nname,years\nAna,2'));
  expect(() =>
    checkColumns({columns, variables: new Set(['name']), hasEveryProjectPlayed: true}),
  ).toThrow(failure('ERR_DATA', 'Customers, March', 'if it is a title'));
});

test('Windows-1252 is read, with a word to check it by', () => {
  const warnings = [];
  const bytes = Buffer.from('text\nação\n\x93Jääöljy\x94\x85 5\xa0\x80\nl\x92été', 'latin1');
  expect(read('rows.csv', bytes, warnings).map(({text}) => text)).toEqual([
    'ação',
    '“Jääöljy”… 5\u00a0€',
    'l’été',
  ]);
  expect(warnings).toEqual([expect.stringMatching(/Windows-1252.*line 2 has "ação"/)]);
});

test.each(
  Object.entries({
    'Windows-1251': '\xc8\xe2\xe0\xed',
    'Windows-1250': 'Micha\xb3owski',
    'Shift JIS': '\x83A\x83i',
    GBK: '\xd6\xd0\xb9\xfa',
    'Mac Roman': 'M\x9fller',
    DOS: 'M\x81ller',
    'UTF-8 joined to Windows-1252': 'M\xc3\xbcller\nM\xfcller',
  }),
)('%s is not taken for Windows-1252', (_name, text) => {
  expect(() => read('rows.csv', Buffer.from(`name\n${text}`, 'latin1'))).toThrow(
    failure('ERR_DATA', 'rows.csv:2:', 'CSV UTF-8'),
  );
});

test.each([
  ['name,sum\nMax,1\nTotal,1', 'rows.csv:3: "Total" looks like a summary row'],
  ['name;sum\nMax;1.234', 'rows.csv:2: A number variable reads the point in "1.234"'],
])('%j is read with a warning', (content, message) => {
  const warnings = [];
  read('rows.csv', content, warnings);
  expect(warnings).toEqual([expect.stringContaining(message)]);
});

test.each([
  ['name,price,size\n,EUR,m²\nAna,9.5,40\nBo,3,', 2, ':2: "EUR" is taken for a unit'],
  ['name;speed\n-;[km/h]\nAna;9,5', 1, ':2: "[km/h]" is taken for a unit'],
  ['name,rent\n(text),in €/month\nAna,900', 1, ':2: "in €/month" is taken for a unit'],
  ['name,age\ntext,years\nAna,2', 2, ':2: "years" looks like a unit, but'],
  ['name,age\n,Jahre\nAna,2', 2, ':2: "Jahre" looks like a unit, but'],
  ['name,price\nAna,free\nBo,5', 2, undefined],
  ['price\nfree\n5', 2, undefined],
  ['size,count\nm,2\nl,5', 2, undefined],
  ['currency\nEUR\nUSD', 2, undefined],
])('%j has %i rows that are no units', (content, count, message) => {
  const warnings = [];
  expect(read('rows.csv', content, warnings)).toHaveLength(count);
  expect(warnings).toEqual(message ? [expect.stringContaining(message)] : []);
});

const ID = '12345678901234567891';
const OBJECT = `{"id": ${ID}, "zip": "01234", "n": 9.90, "on": true, "text": "2", "list": [1, {"a": null}]}`;

test.each([
  ['rows.json', `[${OBJECT}, {"id": 2}]`],
  ['rows.jsonl', `${OBJECT}\r\n\r\n\uFEFF{"id": 2}\r\n`],
  ['rows.NDJSON', Buffer.from(`${OBJECT}\n{"id": 2}`, 'utf16le')],
  ['rows.yml', `[${OBJECT}, {id: 2}]`],
  [
    'rows.yaml',
    `---\n- id: ${ID}\n  zip: 01234\n  n: 9.90\n  on: True\n  text: '2'\n  list: &list\n  - 1\n  - a:\n- id: 2 # Two`,
  ],
])('%s keeps types, and every digit', (name, content) => {
  const warnings = [];
  expect(read(name, content, warnings)).toEqual([
    {id: ID, zip: '01234', n: 9.9, on: true, text: '2', list: [1, {a: null}]},
    {id: 2},
  ]);
  expect(warnings).toEqual([]);
});

test('YAML keeps as text what only looks like something else', () => {
  const yaml = '- a: NO\n  b: +4930\n  c: 2026-03-01\n  d: !!str 1\n  e: |-\n    2\n  f: 0x1F';
  expect(read('rows.yaml', yaml)).toEqual([
    {a: 'NO', b: '+4930', c: '2026-03-01', d: '1', e: '2', f: '0x1F'},
  ]);
});

test.each(['color: #ff0000', 'text: We are #1'])('YAML warns that %j is cut', line => {
  const warnings = [];
  read('rows.yaml', `- a: "#1 #2"\n  ${line}`, warnings);
  expect(warnings).toEqual([expect.stringMatching(/rows\.yaml:2: This value is probably cut/)]);
});

test.each(['csv', 'json', 'jsonl', 'yaml', 'xlsx'])('a huge .%s file is refused', extension => {
  const path = join(tempFolder({[`rows.${extension}`]: ''}), `rows.${extension}`);
  truncateSync(path, 17 * 2 ** 20);
  expect(() => readDataRows(path)).toThrow(failure('ERR_TOO_LARGE', '16 MB'));
});

test('one column is enough, and JSON keeps its types', () => {
  expect(read('rows.csv', 'name\nAna\n"Bo, Jr"')).toEqual([{name: 'Ana'}, {name: 'Bo, Jr'}]);
  const rows = [{n: 1.5, text: '1.5', on: false, none: null, list: [{a: 1}]}];
  expect(read('rows.JSON', JSON.stringify(rows))).toEqual(rows);
});

test.each([
  ['rows.csv', 'a,b\n1,2,3', 'rows.csv:2: This row has more cells'],
  ['rows.csv', 'Guests\na;b\n1;2', 'no title above it'],
  ['rows.csv', 'Customers,March\na,b,c\n1,2,3', 'remove line 1 if it is a title'],
  ['rows.csv', 'a,b\n1,2\nb,a\n2,1', 'rows.csv:3: The header stands here again'],
  ['rows.csv', 'Guests\nOf May\na,b\n1,2', 'remove line 1 if it is a title'],
  ['rows.csv', 'a,b\n1\0,2\n3,44', 'not UTF-8 or UTF-16'],
  ['rows.csv', 'a,a\n1,2', 'Column 2 has no name of its own'],
  ['rows.csv', ',,c,c\n,,1,2', 'Column 4 has no name of its own'],
  ['rows.csv', 'a,,c\n1,2,3', 'Column 2 has no name of its own'],
  ['rows.txt', '{"a": 1}\n{"a": 2}', 'This is JSON or YAML'],
  ['rows.ods', '', 'Save it as .xlsx or CSV'],
  ['rows.jsonl', '{"a": 1}\n\n{"a":\n2}', 'rows.jsonl:3: This is not valid JSON'],
  ['rows.jsonl', '[1]', 'not an object'],
  ['rows.yaml', 'rows:\n  - a: 1', 'a list of objects'],
  ['rows.yaml', '- a: 1\n- Ana', 'rows.yaml:2: Write a list of objects'],
  ['rows.csv', 'a,b\n', 'has no rows'],
  ['rows.json', '{"a": 1}', 'a list of objects'],
  ['rows.json', '[{"a": 1},\n2]', 'rows.json:2: Write a list of objects'],
  ['rows.json', '[{"a": 1, "a": 2}]', 'stands twice'],
])('%s with %j is an error', (name, content, message) => {
  expect(() => read(name, content)).toThrow(failure('ERR_DATA', message));
});
