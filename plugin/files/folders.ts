import {readdirSync} from 'node:fs';
import {isAbsolute, relative} from 'node:path';

/** Empty for a folder that does not exist. */
export function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** A folder is inside itself. */
export function isInside(folder: string, path: string): boolean {
  const step = relative(folder, path);
  return !/^\.\.($|[\\/])/.test(step) && !isAbsolute(step);
}
