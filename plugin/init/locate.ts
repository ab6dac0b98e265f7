import {existsSync, realpathSync, statSync} from 'node:fs';
import {dirname, resolve} from 'node:path';
import {backlotError} from '../../runtime/errors.js';
import {configIn, packageOf} from '../workspace/workspace.js';

export interface Place {
  /** Where package.json is, or will be. */
  folder: string;
  /** Absent if the folder has no Vite config. */
  configPath?: string;
}

/** `folder` need not exist. */
export function locate(given: {folder?: string; config?: string}): Place {
  const start = resolve(given.folder ?? '.');
  if (existsSync(start) && !statSync(start).isDirectory())
    throw backlotError('ERR_INVALID_OPTION', `${given.folder} is a file. Name a folder.`);
  if (given.config === undefined)
    return {folder: existsSync(start) ? realpathSync(start) : start, configPath: configIn(start)};

  const configPath = resolve(given.config);
  if (!statSync(configPath, {throwIfNoEntry: false})?.isFile())
    throw backlotError(
      'ERR_INVALID_OPTION',
      `There is no Vite config at ${configPath}. Check the path after --config.`,
    );
  const beside = dirname(configPath);
  return {folder: given.folder === undefined ? (packageOf(beside) ?? beside) : start, configPath};
}
