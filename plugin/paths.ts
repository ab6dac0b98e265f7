// Windows and macOS take several spellings of a path for one file. On Windows even one run meets two:
// an editor's terminal starts in `c:\`, and Vite resolves modules to `C:/`.
import {realpathSync} from 'node:fs';

const WINDOWS_PATH = /^([a-z]:|\\\\|\/\/)/i;

export function isWindowsPath(path: string): boolean {
  return WINDOWS_PATH.test(path);
}

/** By their text alone, so `path` may be a module's id. `folder` ends in a slash. */
export function startsInFolder(path: string, folder: string): boolean {
  const fold = (text: string): string => text.replaceAll('\\', '/').toLowerCase();
  return isWindowsPath(folder) ? fold(path).startsWith(fold(folder)) : path.startsWith(folder);
}

/** The same for every path to an existing file, whatever its letter case, and through links. */
export function canonicalPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
