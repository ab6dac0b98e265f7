import {createRequire} from 'node:module';
import {join} from 'node:path';
import {backlotError} from '../runtime/errors.js';

/** Whether a project can import this module. */
export function isInstalled(name: string, root: string): boolean {
  try {
    return Boolean(createRequire(join(root, 'package.json')).resolve(name));
  } catch {
    return false;
  }
}

/** Undefined if the project does not have the package. */
export function installedVersion(name: string, root: string): string | undefined {
  try {
    const manifest: unknown = createRequire(join(root, 'package.json'))(`${name}/package.json`);
    return (manifest as {version?: string}).version;
  } catch {
    return undefined;
  }
}

/** `user` names the feature, and `others` the packages that it needs besides. */
export async function importPeer<Module>(
  name: string,
  user: string,
  ...others: string[]
): Promise<Module> {
  try {
    return (await import(name)) as Module;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw backlotError(
      'ERR_INVALID_OPTION',
      `${user} needs ${name}. Run "npm install -D ${[name, ...others].join(' ')}".`,
    );
  }
}
