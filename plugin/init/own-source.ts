// Where this copy of the package came from, so that a project can install the same one.
import {existsSync, realpathSync, statSync} from 'node:fs';
import {createRequire} from 'node:module';
import {basename, dirname, isAbsolute, join, relative, resolve} from 'node:path';
import {fileURLToPath} from 'node:url';
import {isInside} from '../files/folders.js';
import {VERSION} from '../version.js';
import {dependenciesOf, parseManifest} from './manifest.js';
import {openFile} from './project-file.js';

export const PACKAGE = 'motion-backlot';
export const PACKAGE_FOLDER = dirname(
  createRequire(import.meta.url).resolve(`${PACKAGE}/package.json`),
);

/** What to write in the package.json of `project`. */
export function ownSpecifier(project: string, packageFolder = PACKAGE_FOLDER): string {
  const installers = installersOf(resolve(packageFolder));
  if (!installers.length) return fileSpecifier(project, resolve(packageFolder));
  // npx also installs into a folder with a package.json, which names what it was given.
  for (const folder of installers) {
    const given = specifierIn(folder);
    if (given === undefined) continue;
    const path = localPathOf(given, folder);
    if (path) return fileSpecifier(project, path);
    if (/^(git|https?:|github:|[\w.-]+\/)/.test(given)) return given;
    break;
  }
  return `^${VERSION}`;
}

/** Whether npm would link to it, and not copy it. */
export function isFolderSpecifier(specifier: unknown, project: string): boolean {
  const path = typeof specifier === 'string' && localPathOf(specifier, project);
  return !!path && !!statSync(path, {throwIfNoEntry: false})?.isDirectory();
}

function localPathOf(specifier: string, from: string): string | undefined {
  if (specifier.startsWith('file://')) return fileURLToPath(specifier);
  if (specifier.startsWith('file:')) return resolve(from, specifier.slice('file:'.length));
  return specifier.startsWith('.') || isAbsolute(specifier) ? resolve(from, specifier) : undefined;
}

/** Relative if it is in or beside the project, and so is likely to move with it. */
function fileSpecifier(project: string, given: string): string {
  const path = existsSync(given) ? realpathSync(given) : given;
  const written = isInside(dirname(project), path) ? relative(project, path) : path;
  return `file:${written.replaceAll('\\', '/')}`;
}

/** Each folder whose node_modules holds this path, the nearest first. */
function installersOf(path: string): string[] {
  const parent = dirname(path);
  if (parent === path) return [];
  return [...(basename(path) === 'node_modules' ? [parent] : []), ...installersOf(parent)];
}

function specifierIn(folder: string): string | undefined {
  try {
    const given = dependenciesOf(parseManifest(openFile(join(folder, 'package.json'))))[PACKAGE];
    return typeof given === 'string' ? given : undefined;
  } catch {
    return undefined;
  }
}
