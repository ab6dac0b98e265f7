import {execFileSync} from 'node:child_process';
import {mkdirSync, mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {dirname, join} from 'node:path';
import {expect, onTestFinished, test} from 'vitest';
import {browserPaths, installPlaces, playwrightFolder} from './find-browser.js';

test('Windows has Chrome before Edge, for all users or for one', () => {
  const env = {'PROGRAMFILES(X86)': 'C:\\x86', LOCALAPPDATA: 'C:\\Local', PATH: 'C:\\bin'};
  const places = installPlaces({platform: 'win32', env, home: 'C:\\Users\\a'});
  expect(places.filter(path => !path.includes('Chromium'))).toEqual([
    'C:\\x86\\Google\\Chrome\\Application\\chrome.exe',
    'C:\\Local\\Google\\Chrome\\Application\\chrome.exe',
    'C:\\x86\\Microsoft\\Edge\\Application\\msedge.exe',
    'C:\\Local\\Microsoft\\Edge\\Application\\msedge.exe',
  ]);
});

test("macOS has the user's own Applications too", () => {
  expect(installPlaces({platform: 'darwin', env: {}, home: '/Users/a'}).slice(0, 2)).toEqual([
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Users/a/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  ]);
});

test('an empty entry of PATH does not stand for the project', () => {
  const places = installPlaces({platform: 'linux', env: {PATH: ':/usr/bin:'}, home: '/home/a'});
  expect(new Set(places.map(dirname))).toEqual(new Set(['/usr/bin']));
});

test.each([
  ['linux', '/h', {}, '/h/.cache/ms-playwright'],
  ['linux', '/h', {XDG_CACHE_HOME: '/c'}, '/c/ms-playwright'],
  ['linux', '/h', {PLAYWRIGHT_BROWSERS_PATH: 'own', INIT_CWD: '/app'}, '/app/own'],
  ['darwin', '/h', {XDG_CACHE_HOME: '/c'}, '/h/Library/Caches/ms-playwright'],
  ['win32', 'C:\\h', {}, 'C:\\h\\AppData\\Local\\ms-playwright'],
  ['win32', 'C:\\h', {LOCALAPPDATA: 'D:\\l'}, 'D:\\l\\ms-playwright'],
] as const)("Playwright's folder on %s, from %s with %j", (platform, home, env, folder) => {
  expect(playwrightFolder({platform, env, home})).toBe(folder);
});

test('a browser is found where Playwright itself says that it goes, before an older one', () => {
  const folder = mkdtempSync(join(tmpdir(), 'backlot-'));
  onTestFinished(() => rmSync(folder, {recursive: true}));
  const env = {PLAYWRIGHT_BROWSERS_PATH: folder};
  const ask = 'process.stdout.write(require("playwright-core").chromium.executablePath())';
  const paths = [
    execFileSync(process.execPath, ['-e', ask], {env: {...process.env, ...env}}).toString(),
    join(folder, 'chromium-999/chrome-linux/chrome'),
    join(folder, 'chromium_headless_shell-9999/chrome-linux/chrome'),
  ];
  for (const path of paths) {
    mkdirSync(dirname(path), {recursive: true});
    writeFileSync(path, '');
  }
  expect(browserPaths(env).filter(path => path.startsWith(folder))).toEqual(paths.slice(0, 2));
});
