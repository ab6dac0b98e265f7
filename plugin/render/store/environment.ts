// What all segments on a machine depend on. Two machines that are set up alike describe it alike.
import {readdirSync, statSync} from 'node:fs';
import {homedir} from 'node:os';
import {join} from 'node:path';
import {listFolder} from '../../files/folders.js';
import {VERSION} from '../../version.js';
import {fontPlaces} from './font-places.js';

export interface Environment {
  version: string;
  browser: string;
  /** The size of each font and of each file that configures fonts, by its path. */
  fonts: Record<string, number>;
}

export function describeEnvironment(browserVersion: string, env = process.env): Environment {
  const places = fontPlaces({platform: process.platform, env, home: homedir()}, listFolder);
  return {
    version: VERSION,
    browser: `${browserVersion} on ${process.platform} ${process.arch}`,
    fonts: Object.fromEntries(places.flatMap(([label, path]) => sizesIn(label, path))),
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
