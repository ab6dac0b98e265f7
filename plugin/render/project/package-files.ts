import {createHash} from 'node:crypto';
import {readFileSync, statSync} from 'node:fs';
import {RUNTIME_FOLDER} from '../../slots.js';

const CLOCK = [
  'Date.now(',
  'new Date()',
  'new Date;',
  'new Date,',
  'new Date)',
  'performance.now(',
  'getRandomValues(',
  'randomUUID(',
];
const TRUSTED =
  /\/node_modules\/(@motion-canvas|@lezer|@codemirror|@formatjs|intl-messageformat|big\.js|chroma-js|mathjax-full|code-fns|lodash(-es)?|d3(-\w+)*)\//;

const known = new Map<string, {stamp: string; hash: string; readsClock: boolean}>();

/** By content, since a version says nothing of a patched or linked package, and a date changes with each install. */
export function describeFiles(paths: string[]): {hash: string; clockReaders: Set<string>} {
  const clockReaders = new Set<string>();
  const hashes = paths.flatMap(path => {
    // A module that stands in for one of Node's has no file.
    const stats = statSync(path, {throwIfNoEntry: false});
    if (!stats) return [];
    const stamp = `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    if (known.get(path)?.stamp !== stamp) {
      const bytes = readFileSync(path);
      const hash = createHash('sha1').update(bytes).digest('hex');
      const readsClock = !isTrusted(path) && CLOCK.some(call => bytes.includes(call));
      known.set(path, {stamp, hash, readsClock});
    }
    const {hash, readsClock} = known.get(path)!;
    if (readsClock) clockReaders.add(path);
    return hash;
  });
  return {hash: createHash('sha1').update(hashes.sort().join()).digest('hex'), clockReaders};
}

/** Whether a file's package is known to keep no state that shows in a picture. */
export function isTrusted(path: string): boolean {
  if (!path.startsWith(RUNTIME_FOLDER)) return TRUSTED.test(path);
  // What these read is not traced, and expires.
  return !/^(storage|github)\//.test(path.slice(RUNTIME_FOLDER.length));
}
