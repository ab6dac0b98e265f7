import {join} from 'node:path';
import {expect, test} from 'vitest';
import {tempFolder} from '../testing/temp-folder.js';
import {VERSION} from '../version.js';
import {changedLines} from './changed-lines.js';
import {withIgnored} from './ignore-lines.js';
import {addEntry} from './manifest.js';
import {ownSpecifier} from './own-source.js';

// What the edit adds stands «between these».
test.each([
  '{\n  "name": "a",\n  "devDependencies": {\n    "@a/b": "1",\n«    "m": "2",\n»    "vite": "5"\n  }\n}\n',
  '{\r\n\t"devDependencies": {\r\n\t\t"a": "1"«,\r\n\t\t"m": "2"»\r\n\t}\r\n}',
  '{\n    "files": ["a", "b"]«,\n    "devDependencies": {\n        "m": "2"\n    }»\n}\n',
  '{\n  "devDependencies": {«\n    "m": "2"\n  »}\n}',
  '{"name":"a","private":true«,"devDependencies":{"m":"2"}»}',
  '{"devDependencies": {«"m": "2", »"vite": "5"}}',
  '{«\n  "devDependencies": {\n    "m": "2"\n  }\n»}',
])('package.json keeps its layout: %j', text => {
  expect(addEntry(text.replace(/«[^»]*»/g, ''), ['devDependencies', 'm', '2'])).toBe(
    text.replace(/[«»]/g, ''),
  );
});

test('.gitignore gets only the folders that it has no rule for', () => {
  for (const rule of [
    'output',
    '/output',
    'output/',
    '**/output/',
    'output/*',
    '!output',
    'output ',
  ])
    expect(withIgnored(`${rule}\r\n`, ['output'])).toBe(`${rule}\r\n`);
  for (const rule of ['# output', 'output/*.png', 'a/output', 'outputs', ' output'])
    expect(withIgnored(`${rule}\n`, ['output'])).toBe(`${rule}\noutput/\n`);
  expect(withIgnored('a\r\nb', ['c', 'd'])).toBe('a\r\nb\r\nc/\r\nd/\r\n');
});

test('only the changed lines are shown', () => {
  expect(changedLines('{\r\na\r\n}\r\nz', '{\r\na,\r\nb\r\n}\r\nz\r\ny\r\n')).toEqual([
    '- a',
    '+ a,',
    '+ b',
    '+ y',
  ]);
});

test.each([
  ['file:../../downloads/ours.tgz', 'file:ROOT/downloads/ours.tgz'],
  ['file:../../videos/ours.tgz', 'file:../ours.tgz'],
  ['github:someone/fork#next', 'github:someone/fork#next'],
  ['https://example.com/ours.tgz', 'https://example.com/ours.tgz'],
  ['^0.1.0', `^${VERSION}`],
])('what npx got as %s is written as %s', (given, written) => {
  const root = tempFolder({
    'npx/1/package.json': JSON.stringify({dependencies: {'motion-backlot': given}}),
  });
  for (const place of ['node_modules', 'node_modules/.pnpm/ours/node_modules'])
    expect(
      ownSpecifier(join(root, 'videos/new'), join(root, 'npx/1', place, 'motion-backlot')),
    ).toBe(written.replace('ROOT', root.replaceAll('\\', '/')));
});

test('a checkout is named by its folder', () => {
  const root = tempFolder();
  expect(ownSpecifier(join(root, 'new'), join(root, 'checkout'))).toBe('file:../checkout');
});
