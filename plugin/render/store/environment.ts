// What all segments on a machine depend on. Two machines that are set up alike describe it alike.
import {existsSync, readdirSync, statSync} from 'node:fs';
import {homedir} from 'node:os';
import {join} from 'node:path';
import {VERSION} from '../../version.js';

export interface Environment {
  version: string;
  browser: string;
  /** The size of each font and of each file that configures fonts, by its path. */
  fonts: Record<string, number>;
}

const SYSTEM_FOLDERS = [
  '/etc/fonts',
  '/usr/share/fonts',
  '/usr/local/share/fonts',
  '/Library/Fonts',
  '/System/Library/Fonts',
];
const HOME_FOLDERS = ['.fonts', '.local/share/fonts', '.config/fontconfig', 'Library/Fonts'];

export function describeEnvironment(browserVersion: string, env = process.env): Environment {
  const places: [label: string, path: string | undefined][] = [
    ...SYSTEM_FOLDERS.map((path): [string, string] => [path, path]),
    ...HOME_FOLDERS.map((path): [string, string] => [`~/${path}`, join(homedir(), path)]),
    ['%WINDIR%/Fonts', env.WINDIR && join(env.WINDIR, 'Fonts')],
    ['%LOCALAPPDATA%/Fonts', env.LOCALAPPDATA && join(env.LOCALAPPDATA, 'Microsoft/Windows/Fonts')],
    ['$FONTCONFIG_FILE', env.FONTCONFIG_FILE],
    ['$FONTCONFIG_PATH', env.FONTCONFIG_PATH],
  ];
  return {
    version: VERSION,
    browser: `${browserVersion} on ${process.platform} ${process.arch}`,
    fonts: Object.fromEntries(
      places.flatMap(([label, path]) => (path && existsSync(path) ? sizesIn(label, path) : [])),
    ),
  };
}

/** Hidden files are fontconfig's own marks, which differ between installs. */
function sizesIn(label: string, path: string): [string, number][] {
  try {
    const stats = statSync(path);
    if (!stats.isDirectory()) return [[label, stats.size]];
    return readdirSync(path)
      .filter(name => !name.startsWith('.'))
      .sort()
      .flatMap(name => sizesIn(`${label}/${name}`, join(path, name)));
  } catch {
    return [];
  }
}
