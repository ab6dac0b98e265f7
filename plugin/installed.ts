import {createRequire} from 'node:module';
import {join} from 'node:path';

/** Whether a project can import this module. */
export function isInstalled(name: string, root: string): boolean {
  try {
    return Boolean(createRequire(join(root, 'package.json')).resolve(name));
  } catch {
    return false;
  }
}
