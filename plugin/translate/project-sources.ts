import {existsSync, readdirSync, readFileSync, statSync} from 'node:fs';
import {dirname, join, resolve} from 'node:path';
import {backlotError} from '../../runtime/errors.js';
import {SCRIPT_FILE} from './places/index.js';

const SKIPPED_NAME = /^(\..*|node_modules)$|\.(test|spec|d)\.\w+$/;
const RAW_IMPORT = /['"](\.{0,2}\/[^'"?]+)\?raw['"]/g;

/** The text of every file that the plugin would translate, by path. */
export function readSources(
  root: string,
  starts: string[],
  skipped: string[],
): Map<string, string> {
  const sources = new Map<string, string>();

  function read(path: string): void {
    if (sources.has(path) || !existsSync(path)) return;
    const text = readFileSync(path, 'utf8');
    sources.set(path, text);
    for (const [, name] of SCRIPT_FILE.test(path) ? text.matchAll(RAW_IMPORT) : []) {
      read(join(name!.startsWith('/') ? root : dirname(path), name!));
    }
  }

  function walk(folder: string): void {
    for (const entry of readdirSync(folder, {withFileTypes: true})) {
      const path = join(folder, entry.name);
      if (SKIPPED_NAME.test(entry.name) || skipped.includes(path)) continue;
      if (entry.isDirectory()) walk(path);
      else if (SCRIPT_FILE.test(path) || /\.(html|svg|json)$/.test(path)) read(path);
    }
  }

  for (const start of starts) {
    const path = resolve(start);
    if (!existsSync(path))
      throw backlotError('ERR_INVALID_INPUT', `${start} does not exist. Name a source folder.`);
    if (statSync(path).isDirectory()) walk(path);
    else read(path);
  }
  return sources;
}
