import {expect, test} from 'vitest';
import {browserEnvironment, endingsOf, sandboxTries} from './process-rules.js';

test('Windows ends the whole tree, and the one process if that fails', () => {
  expect(endingsOf(42, 'win32', {SYSTEMROOT: 'D:\\Win'})).toEqual([
    {command: 'D:\\Win\\System32\\taskkill.exe', args: ['/pid', '42', '/t', '/f']},
    {target: 42},
  ]);
});

test.each(['linux', 'darwin'] as const)('%s ends the process group', platform => {
  expect(endingsOf(42, platform, {})).toEqual([{target: -42}]);
});

test('the sandbox is tried first by all but root', () => {
  expect(sandboxTries(0)).toEqual([['--no-sandbox']]);
  for (const uid of [501, undefined]) expect(sandboxTries(uid)).toEqual([[], ['--no-sandbox']]);
});

test('the browser does not inherit the variable that makes Edge relaunch', () => {
  for (const name of ['__COMPAT_LAYER', '__compat_layer'])
    expect(browserEnvironment({[name]: 'DetectorsAppHealth', Path: 'a'})).toEqual({Path: 'a'});
});
