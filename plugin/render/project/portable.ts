// Takes the checkout's place out of names and code, so that two checkouts of a project have the same keys.
import {posix, win32} from 'node:path';
import {searchForWorkspaceRoot} from 'vite';
import {isWindowsPath} from '../../paths.js';
import {RUNTIME_FOLDER} from '../../slots.js';

// Vite 4 gives packages a new one with each server. Their contents are hashed apart.
const VERSION = /\?v=[\da-f]{8}\b(?<=node_modules\/[^"'\s]*)/g;

export interface Portable {
  /** From the project's root, for a module that is a file. */
  nameOf(id: string): string;
  /** Fit only for hashing. */
  textOf(code: string): string;
}

export function portableFrom(root: string): Portable {
  const folders = Object.entries({
    root,
    workspace: searchForWorkspaceRoot(root).replaceAll('\\', '/'),
    runtime: RUNTIME_FOLDER,
  })
    .map(([name, path]) => [name, path.replace(/\/?$/, '/')] as const)
    .filter(([, path]) => path.length > 1)
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([name, path]) => [name, patternOf(path)] as const);
  const fromRoot = (id: string): string =>
    isWindowsPath(root) && isWindowsPath(id)
      ? win32.relative(root, id).replaceAll('\\', '/')
      : posix.relative(`/${root}`, `/${id}`);
  return {
    nameOf: id => (/^(\w:)?\//.test(id) ? fromRoot(id).replace(VERSION, '') : id),
    textOf: code =>
      folders.reduce(
        (text, [name, pattern]) => text.replace(pattern, `<${name}>/`),
        code.replace(VERSION, ''),
      ),
  };
}

function patternOf(folder: string): RegExp {
  const escaped = folder.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  return new RegExp(escaped, isWindowsPath(folder) ? 'gi' : 'g');
}
