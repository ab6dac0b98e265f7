import {existsSync, readdirSync, readFileSync, statSync} from 'node:fs';
import {dirname, join, resolve} from 'node:path';
import {backlotError} from '../../runtime/errors.js';
import {readMarked} from './marked-file.js';
import type {Syntax} from './markers.js';
import {SCRIPT_FILE} from './places/index.js';

const SKIPPED_NAME = /^(\..*|node_modules)$|\.(test|spec|d)\.\w+$/;
const RAW_IMPORT = /['"](\.{0,2}\/[^'"?]+)\?raw['"]/g;

/** The path of every file that the plugin would translate. */
export function findSources(root: string, starts: string[], skipped: string[]): string[] {
  const sources = new Set<string>();

  function add(path: string): void {
    if (sources.has(path) || !existsSync(path)) return;
    sources.add(path);
    if (!SCRIPT_FILE.test(path)) return;
    // eslint-disable-next-line no-restricted-syntax -- this is how Vite reads a script's imports
    for (const [, written] of readFileSync(path, 'utf8').matchAll(RAW_IMPORT)) {
      add(join(written!.startsWith('/') ? root : dirname(path), written!));
    }
  }

  function walk(folder: string): void {
    for (const entry of readdirSync(folder, {withFileTypes: true})) {
      const path = join(folder, entry.name);
      if (SKIPPED_NAME.test(entry.name) || skipped.includes(path)) continue;
      if (entry.isDirectory()) walk(path);
      else if (SCRIPT_FILE.test(path) || /\.(html|svg|json)$/.test(path)) add(path);
    }
  }

  for (const start of starts) {
    const path = resolve(start);
    if (!existsSync(path))
      throw backlotError('ERR_INVALID_INPUT', `${start} does not exist. Name a source folder.`);
    if (statSync(path).isDirectory()) walk(path);
    else add(path);
  }
  return [...sources];
}

/** The expression of every marker under the root. */
export function listMarkers(root: string, skipped: string[], syntax: Syntax): string[] {
  return findSources(root, [root], skipped)
    .flatMap(path => readMarked(path, path, syntax)?.markers ?? [])
    .map(({expression}) => expression);
}
