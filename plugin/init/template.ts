// The project that `init` writes into an empty folder.
import {readdirSync} from 'node:fs';
import {join, relative} from 'node:path';
import {listFolder} from '../files/folders.js';
import {readTextFile} from '../files/text-file.js';
import {MOTION_CANVAS} from '../host.js';
import type {Entry} from './manifest.js';
import {PACKAGE_FOLDER} from './own-source.js';
import {LOCK_FILES} from './package-manager.js';

const TEMPLATE_FOLDER = join(PACKAGE_FOLDER, 'template');
const HOST_VERSION = '^3.17.2';
/** What a new repository, an install of this package or the system leaves in a folder. */
const HARMLESS =
  /^(\..*|package\.json|node_modules|.*\.tgz|(readme|licen[cs]e)(\.\w+)?|thumbs\.db|desktop\.ini)$/i;

const {core, nodes, editor, vitePlugin} = MOTION_CANVAS.packages;
export const TEMPLATE_PACKAGES: Entry[] = [
  ['dependencies', nodes, HOST_VERSION],
  ['dependencies', core, HOST_VERSION],
  ['devDependencies', editor, HOST_VERSION],
  ['devDependencies', vitePlugin, HOST_VERSION],
  // Motion Canvas does not run on a later Vite.
  ['devDependencies', 'vite', '^5.4.0'],
];

/** The entries that keep a folder from counting as empty. */
export function contentsOf(folder: string): string[] {
  return listFolder(folder).filter(
    name => !HARMLESS.test(name) && !Object.hasOwn(LOCK_FILES, name),
  );
}

/** Texts by their path in the project. */
export function templateFiles(isModule: boolean): [path: string, text: string][] {
  return readdirSync(TEMPLATE_FOLDER, {recursive: true, withFileTypes: true})
    .filter(entry => entry.isFile())
    .map(entry => join(entry.parentPath, entry.name))
    .sort()
    .map(path => {
      const text = readTextFile(path, {name: path, code: 'ERR_INTERNAL', maxMegabytes: 1});
      // Motion Canvas's plugin is CommonJS.
      const call = isModule ? 'motionCanvas.default()' : 'motionCanvas()';
      return [relative(TEMPLATE_FOLDER, path), text.replace('motionCanvas()', call)];
    });
}
