// Where each system keeps Chrome, Chromium and Edge, and where Playwright puts the one that it downloads.
import {existsSync} from 'node:fs';
import {createRequire} from 'node:module';
import {homedir} from 'node:os';
import {dirname, join, posix, resolve, win32} from 'node:path';
import {listFolder} from '../files/folders.js';

const NAMES = [
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'microsoft-edge',
];
const MAC_APPS = ['Google Chrome', 'Chromium', 'Microsoft Edge'];
const WINDOWS_PROGRAMS = [
  'Google/Chrome/Application/chrome.exe',
  'Chromium/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
];
/** Inside one of Playwright's `chromium-<revision>` folders, in its present and earlier layouts. */
const PLAYWRIGHT_PROGRAMS = [
  ...['linux64', 'linux-arm64', 'linux'].map(system => `chrome-${system}/chrome`),
  ...['arm64', 'x64'].map(arch => `chrome-mac-${arch}/${inApp('Google Chrome for Testing')}`),
  `chrome-mac/${inApp('Chromium')}`,
  ...['win64', 'win'].map(system => `chrome-${system}/chrome.exe`),
];

export interface System {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  home: string;
}

/** Each Chrome, Chromium and Edge that is installed, and then Playwright's, newest first. */
export function browserPaths(env = process.env): string[] {
  const system = {platform: process.platform, env, home: homedir()};
  const downloads = env.PLAYWRIGHT_BROWSERS_PATH === '0' ? inPackage() : playwrightFolder(system);
  return [...installPlaces(system), ...(downloads ? playwrightPlaces(downloads) : [])].filter(
    path => existsSync(path),
  );
}

export function installPlaces({platform, env, home}: System): string[] {
  if (platform === 'win32') {
    const folders = [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA];
    return WINDOWS_PROGRAMS.flatMap(program =>
      folders.flatMap(folder => (folder ? win32.join(folder, program) : [])),
    );
  }
  const searched = (env.PATH ?? '').split(':').filter(Boolean);
  // A Mac's user who is no administrator installs into the second.
  const applications = platform === 'darwin' ? ['/Applications', `${home}/Applications`] : [];
  return [
    ...NAMES.flatMap(name => searched.map(folder => posix.join(folder, name))),
    ...MAC_APPS.flatMap(name => applications.map(folder => posix.join(folder, inApp(name)))),
  ];
}

export function playwrightFolder({platform, env, home}: System): string {
  const paths = platform === 'win32' ? win32 : posix;
  if (env.PLAYWRIGHT_BROWSERS_PATH)
    return paths.resolve(env.INIT_CWD ?? '', env.PLAYWRIGHT_BROWSERS_PATH);
  let caches = env.XDG_CACHE_HOME || paths.join(home, '.cache');
  if (platform === 'darwin') caches = paths.join(home, 'Library/Caches');
  if (platform === 'win32') caches = env.LOCALAPPDATA || paths.join(home, 'AppData/Local');
  return paths.join(caches, 'ms-playwright');
}

/** With PLAYWRIGHT_BROWSERS_PATH=0, the project's own Playwright keeps its browsers inside itself. */
function inPackage(): string | undefined {
  try {
    const manifest = createRequire(resolve('package.json')).resolve('playwright-core/package.json');
    return join(dirname(manifest), '.local-browsers');
  } catch {
    return undefined;
  }
}

function playwrightPlaces(folder: string): string[] {
  return listFolder(folder)
    .filter(name => /^chromium(_.+_special)?-\d+$/.test(name))
    .sort((a, b) => Number(b.split('-').at(-1)) - Number(a.split('-').at(-1)))
    .flatMap(name => PLAYWRIGHT_PROGRAMS.map(program => join(folder, name, program)));
}

function inApp(name: string): string {
  return `${name}.app/Contents/MacOS/${name}`;
}
