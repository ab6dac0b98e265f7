// The scripts and packages that `init` adds to package.json. What is there stays as it is.
import {existsSync} from 'node:fs';
import {dirname, join, relative} from 'node:path';
import {isOlder} from '../host-versions.js';
import {installedVersion} from '../installed.js';
import {configIn} from '../workspace/workspace.js';
import type {Draft} from './draft.js';
import {withLines} from './ignore-lines.js';
import type {Place} from './locate.js';
import {addEntry, dependenciesOf, parseManifest, type Entry, type Manifest} from './manifest.js';
import {isFolderSpecifier, ownSpecifier, PACKAGE} from './own-source.js';
import {packageManagerOf} from './package-manager.js';
import {openFile, type ProjectFile} from './project-file.js';
import {TEMPLATE_PACKAGES} from './template.js';

const NEW_MANIFEST = '{\n  "private": true\n}\n';

/** What the user types. */
export interface Commands {
  /** Absent if nothing is left to install. */
  install?: string;
  render: string;
  sync: string;
}

export function planManifest(draft: Draft, file: ProjectFile, place: Place): Commands {
  const {folder, configPath} = place;
  const manifest = parseManifest(file);
  const manager = packageManagerOf(folder, manifest);
  const entries: Entry[] = [];

  function script(name: string, flags: string): string {
    const command = `${PACKAGE} ${name}${flags}${configFlag(place)}`;
    const names = [name, `backlot:${name}`];
    const ours = names.find(own => String(manifest.scripts[own]).includes(`${PACKAGE} ${name}`));
    const free = names.find(own => !(own in manifest.scripts));
    if (!ours && free) entries.push(['scripts', free, command]);
    return (ours ?? free) ? `${manager} run ${ours ?? free}` : `npx ${command}`;
  }

  if (!configPath && !('start' in manifest.scripts)) entries.push(['scripts', 'start', 'vite']);
  const commands = {render: script('render', ' --locale all'), sync: script('sync', '')};
  const specifier = dependenciesOf(manifest)[PACKAGE] ?? ownSpecifier(folder);
  const packages = missingPackages(manifest, specifier as string, place);
  draft.change(
    file,
    [...entries, ...packages].reduce(
      (text, entry) => addEntry(text, entry),
      file.text.trim() ? file.text : NEW_MANIFEST,
    ),
  );

  const isUnlinked =
    manager === 'npm' && isFolderSpecifier(specifier, folder) && unlink(draft, folder);
  const isInstalled = Object.keys(dependenciesOf({...manifest, optionalDependencies: {}})).every(
    name => isInNodeModules(name, folder),
  );
  const mustInstall = packages.length > 0 || isUnlinked || !isInstalled;
  return {...commands, ...(mustInstall && {install: `${manager} install`})};
}

function missingPackages(
  manifest: Manifest,
  specifier: string,
  {folder, configPath}: Place,
): Entry[] {
  const own: Entry = ['devDependencies', PACKAGE, specifier];
  const listed = dependenciesOf(manifest);
  return [...(configPath ? bundlerFor(folder, listed.vite) : TEMPLATE_PACKAGES), own].filter(
    ([, name]) => !(name in listed),
  );
}

/** A render needs esbuild, which Vite brings along only up to version 7. */
function bundlerFor(folder: string, viteRange: unknown): Entry[] {
  const version = installedVersion('vite', folder) ?? /\d+/.exec(String(viteRange))?.[0];
  // Any version will do for us, so the package manager can take one that Vite accepts as its peer.
  return version && !isOlder(version, '8') ? [['devDependencies', 'esbuild', '*']] : [];
}

/** False if .npmrc has decided that already. */
function unlink(draft: Draft, folder: string): boolean {
  const npmrc = openFile(join(folder, '.npmrc'));
  if (/^\s*install-links\b/m.test(npmrc.text)) return false;
  draft.change(npmrc, withLines(npmrc.text, ['install-links=true']));
  draft.notes.push(
    `${PACKAGE} comes from a folder, and .npmrc has npm copy it. Through a link it would load that folder's own Motion Canvas.`,
  );
  return true;
}

function configFlag({folder, configPath}: Place): string {
  const path = configPath && relative(folder, configPath).replaceAll('\\', '/');
  if (!path || configPath === configIn(folder)) return '';
  return ` --config ${/^[\w./-]+$/.test(path) ? path : `"${path}"`}`;
}

function isInNodeModules(name: string, folder: string): boolean {
  if (existsSync(join(folder, 'node_modules', name))) return true;
  return dirname(folder) !== folder && isInNodeModules(name, dirname(folder));
}
