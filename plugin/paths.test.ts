import {expect, test} from 'vitest';
import {startsInFolder} from './paths.js';

test.each([
  ['C:/Film/runtime/a.js', 'c:/film/runtime/', true],
  ['c:\\film\\runtime\\a.js', 'C:/film/runtime/', true],
  ['//Server/share/runtime/a.js', '//server/share/runtime/', true],
  ['D:/film/runtime/a.js', 'C:/film/runtime/', false],
  ['C:/film/runtime2/a.js', 'C:/film/runtime/', false],
  ['/film/runtime/a.js?v=1', '/film/runtime/', true],
  ['/Film/runtime/a.js', '/film/runtime/', false],
])('%s starts in %s: %s', (path, folder, expected) => {
  expect(startsInFolder(path, folder)).toBe(expected);
});
