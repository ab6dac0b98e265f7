// The file in which Motion Canvas keeps the settings of a project or a scene.
import {existsSync} from 'node:fs';
import {join, parse} from 'node:path';
import {renderError} from '../../runtime/errors.js';
import {readTextFile} from './text-file.js';

export function metaPathOf(sourcePath: string): string {
  const {dir, name} = parse(sourcePath);
  return join(dir, `${name}.meta`);
}

export function readMeta(sourcePath: string): object {
  const path = metaPathOf(sourcePath);
  if (!existsSync(path)) return {};
  const text = readTextFile(path, {name: path, code: 'ERR_RENDER', maxMegabytes: 16});
  try {
    return JSON.parse(text) as object;
  } catch {
    throw renderError('project', `${path} is not valid JSON. Mend or delete it.`);
  }
}
