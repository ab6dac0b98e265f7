// Where a project lives, which in a monorepo is not where the command was typed.
import {existsSync, realpathSync, statSync} from 'node:fs';
import {dirname, join, relative, resolve} from 'node:path';
import {backlotError} from '../../runtime/errors.js';
import {projectPathsIn} from '../../runtime/motion-canvas/vite-plugin.js';
import {isInside} from '../files/folders.js';
import {pluggedHost} from '../host.js';
import {readTextFile} from '../files/text-file.js';
import {inFolder} from './working-directory.js';

const EXTENSIONS = ['', '.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs'];
const CONFIG_ENDINGS = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts'];
/** Such a package.json only sets the module format of a folder. */
const ONLY_TYPE = /^\s*\{\s*"type"\s*:\s*"\w+"\s*\}\s*$/;

export interface Workspace {
  /** The folder in which the user starts the editor. */
  folder: string;
  configFile?: string;
  /** Makes a path that the user gave usable from the working directory. */
  givenPath(path: string): string;
  /** The same for `--out`. Without one, `usual` is taken from the project's folder. */
  outPath(path: string | undefined, usual: string): string;
}

/** `root` stands in for the working directory. */
export async function findWorkspace(given: {root?: string; config?: string}): Promise<Workspace> {
  const {root, config} = given;
  if (root !== undefined && !statSync(root, {throwIfNoEntry: false})?.isDirectory())
    throw backlotError(
      'ERR_INVALID_OPTION',
      `root is ${resolve(root)}, which is not a folder. Name the folder in which you start the editor.`,
    );
  const start = realpathSync(root ?? '.');
  const configFile = config === undefined ? undefined : resolve(start, String(config));
  if (configFile && !existsSync(configFile))
    throw backlotError(
      'ERR_INVALID_OPTION',
      `There is no Vite config at ${configFile}. Check the path after --config.`,
    );
  const folder = configFile ? await chooseFolder(start, configFile) : start;
  const givenPath = (path: string): string => (root === undefined ? path : resolve(start, path));
  const outPath = (path: string | undefined, usual: string): string =>
    givenPath(path ?? (folder === start ? usual : relative(start, join(folder, usual))));
  return {folder, configFile, givenPath, outPath};
}

/** A config may be in its package, in a `config/` folder, or shared by many. Its projects tell which. */
async function chooseFolder(start: string, configFile: string): Promise<string> {
  const beside = realpathSync(dirname(configFile));
  const ownPackage = packageOf(beside) ?? start;
  const likeliest = isInside(start, ownPackage) ? ownPackage : start;
  const candidates = new Set([likeliest, start, ownPackage, beside]);
  for (const folder of candidates.size > 1 ? candidates : [])
    if (await holdsProjects(folder, configFile)) return folder;
  return likeliest;
}

/** The config that Vite would find by itself. */
export function configIn(folder: string): string | undefined {
  return CONFIG_ENDINGS.map(ending => join(folder, `vite.config.${ending}`)).find(existsSync);
}

export function packageOf(folder: string): string | undefined {
  const path = join(folder, 'package.json');
  const options = {name: path, code: 'ERR_INVALID_INPUT', maxMegabytes: 16} as const;
  if (existsSync(path) && !ONLY_TYPE.test(readTextFile(path, options))) return folder;
  return dirname(folder) === folder ? undefined : packageOf(dirname(folder));
}

async function holdsProjects(folder: string, configFile: string): Promise<boolean> {
  const {resolveConfig} = await import('vite');
  // A config that fails everywhere shows its error when it is loaded for good.
  const config = await inFolder(folder, () =>
    resolveConfig({configFile, logLevel: 'silent', css: {postcss: {}}}, 'serve'),
  ).catch(() => undefined);
  if (!config || !existsSync(config.root)) return false;
  if (!pluggedHost(config)) return true;
  const exists = (path: string): boolean => EXTENSIONS.some(ending => existsSync(path + ending));
  return projectPathsIn(config.build.rollupOptions.input).some(
    path => exists(resolve(folder, path)) || (path[0] === '/' && exists(join(config.root, path))),
  );
}
