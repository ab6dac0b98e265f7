import {describe, expect, test} from 'vitest';
import {failure} from '../testing/failure.js';
import {translating} from '../testing/translate.js';

const read = (content, key, name = 'en.yaml', options = {}) =>
  translating({[name]: content}, options)(`<< ${key} | translate >>`);

describe('a dictionary reads the same', () => {
  const yaml = 'menü:\n  größe: |-\n    Groß 😀\n    zwei\n';
  const json = '{"menü": {"größe": "Groß 😀\\nzwei"}}\n';
  const utf16 = text => Buffer.from(text, 'utf16le');
  const forms = {
    plain: text => text,
    'with a BOM': text => `\uFEFF${text}`,
    'in UTF-16 LE': text => utf16(`\uFEFF${text}`),
    'in UTF-16 BE': text => utf16(`\uFEFF${text}`).swap16(),
    'in UTF-16 with no BOM': utf16,
    'with CRLF': text => text.replaceAll('\n', '\r\n'),
    'with decomposed accents': text => text.normalize('NFD'),
  };
  test.each(Object.entries(forms))('%s', (_name, save) => {
    for (const key of ['menü.größe', 'menü.größe'.normalize('NFD')]) {
      expect([read(save(yaml), key), read(save(json), key, 'en.json')]).toEqual(
        Array(2).fill('Groß 😀\nzwei'),
      );
    }
  });

  test('with flat, nested or mixed keys, and another separator', () => {
    expect(read('a.b: flat\na:\n  c: nested', 'a.b')).toBe('flat');
    expect(read('a.b: flat\na:\n  c: nested', 'a.c')).toBe('nested');
    expect(read('a:\n  b.c: text', 'a/b.c', 'en.yml', {keyPartSeparator: '/'})).toBe('text');
  });
});

test.each(['no', '010', '1.10', '2024-01-02', '0', 'false', '0x1F', '12:30', 'Null', '.inf'])(
  'YAML keeps %s as typed',
  value => {
    expect(read(`key: ${value}`, 'key')).toBe(value);
    expect(read(`${value}: text`, value)).toBe('text');
  },
);

test.each([
  ['{"a": ""}', 'a', ''],
  ['{"a": 1.10}', 'a', '1.10'],
  ['{"a": false}', 'a', 'false'],
  ['{"list": ["x", "y"]}', 'list.1', 'y'],
  ['{"sign-in": "x", /* note */}', 'sign-in', 'x'],
  ['{"見出し": "x"}', '見出し', 'x'],
  ['{"__proto__": "x"}', '__proto__', 'x'],
  ['{"Sign in": "x"}', '"Sign in"', 'x'],
])('%s has %s', (json, key, text) => expect(read(json, key, 'en.json')).toBe(text));

test('aliases and merges work', () => {
  const yaml = 'base: &base {a: one, b: two}\nmore:\n  <<: *base\n  b: own\nsame: *base';
  expect(['more.a', 'more.b', 'same.b'].map(key => read(yaml, key))).toEqual(['one', 'own', 'two']);
});

const bomb = Array.from(
  {length: 12},
  (_, n) => `a${n}: &a${n} [${Array(9).fill(n ? `*a${n - 1}` : 'x')}]`,
).join('\n');

test.each([
  ['a duplicate', 'en.yaml', 'a: 1\nb: 2\na: 3', 'en.yaml:3: The key "a" is a duplicate of line 1'],
  ['a duplicate in JSON', 'en.json', '{"a": 1,\n"a": 2}', 'en.json:2: The key "a" is a duplicate'],
  [
    'a flat duplicate',
    'en.yaml',
    'a:\n  b: 1\na.b: 2',
    'en.yaml:3: The key "a.b" is a duplicate of line 2',
  ],
  [
    'a duplicate in another form',
    'en.yaml',
    '\u00e9: 1\ne\u0301: 2',
    'en.yaml:2: The key "é" is a duplicate',
  ],
  [
    'a legacy code page',
    'en.yaml',
    Buffer.from('a: 1\nb: größer', 'latin1'),
    /en\.yaml:2: .*legacy code page/,
  ],
  ['bad YAML', 'en.yaml', 'a: 1\nb: Note: this', 'en.yaml:2: This is not valid YAML'],
  [
    'bad JSON',
    'en.json',
    '{\n"a": 1\n"b": 2}',
    'en.json:3: This is not valid JSON (comma expected)',
  ],
  ['a pasted space', 'en.yaml', 'a:\u00a0one\nb: two', 'en.yaml:1: This line has a no-break space'],
  ['a tag', 'en.yaml', 'a: !important note', 'The YAML tag !important'],
  ['two documents', 'en.yaml', 'a: 1\n---\nb: 2', 'en.yaml:3: A second YAML document'],
  ['no keys', 'en.yaml', 'just text', 'A dictionary holds keys'],
  ['a cycle', 'en.yaml', 'a: &a [*a]', 'has no anchor'],
  ['an alias bomb', 'en.yaml', bomb, 'Aliases stand for over 100,000 values'],
  ['deep YAML', 'en.yaml', '['.repeat(1e5), 'more than 32 levels'],
  ['deep JSON', 'en.json', '['.repeat(1e5), 'more than 32 levels'],
  ['a long key', 'en.json', `{"${'k'.repeat(1001)}": 1}`, 'over 1000 characters'],
  ['a binary file', 'en.yaml', Buffer.from('PK\x03\x04\0\0\0\0'), 'not UTF-8 or UTF-16'],
])('%s is an error that names the cause', (_name, file, content, message) => {
  expect(() => read(content, 'a', file)).toThrow(failure('ERR_DICTIONARY', message));
});

test('a huge file is refused unread', () => {
  expect(() => read(Buffer.alloc(17 * 2 ** 20), 'a')).toThrow(
    failure('ERR_TOO_LARGE', '16 MB limit'),
  );
});
