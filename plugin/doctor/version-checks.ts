// Node, and the packages that every project needs.
import {createRequire} from 'node:module';
import {join} from 'node:path';
import {findBundler, NO_BUNDLER} from '../bundler.js';
import {describeUnfitHost, describeOldVite, isOlder} from '../host-versions.js';
import {findHost, MOTION_CANVAS, type Host} from '../host.js';
import {installedVersion} from '../installed.js';
import {VERSION} from '../version.js';
import {explain, failed, ok, warning, type Check} from './check.js';

const PACKAGE = 'motion-backlot';
export const INSTALL =
  'Run "npx motion-backlot init" in the project\'s folder, and then "npm install".';

export function checkNode(version = process.versions.node): Check {
  const isFit = version.startsWith('20.') ? !isOlder(version, '20.19') : !isOlder(version, '22.13');
  return isFit
    ? ok('Node', version)
    : failed('Node', `${version} is not supported.`, 'Install Node 20.19, or 22.13 or later.');
}

export function checkOwnInstall(root: string): Check {
  const version = installedVersion(PACKAGE, root);
  if (!version) return failed(PACKAGE, `It is not installed in ${root}.`, INSTALL);
  // Our imports of the fork are resolved from the project, and so find no other copy.
  const core = findHost(root)?.name === MOTION_CANVAS.name && MOTION_CANVAS.packages.core;
  const ownCore = core && manifestPath(core, manifestPath(PACKAGE, join(root, 'package.json'))!);
  if (ownCore && ownCore !== manifestPath(core, join(root, 'package.json')))
    return failed(
      PACKAGE,
      `It loads a second copy of ${core}, as it does when it is linked from a folder.`,
      'Put "install-links=true" in .npmrc, and run "npm install".',
    );
  if (version === VERSION) return ok(PACKAGE, version);
  return warning(
    PACKAGE,
    `The project has ${version}, and this command is of ${VERSION}.`,
    'Run "npx motion-backlot doctor" in the project\'s folder, which uses its own.',
  );
}

/** `isNeeded` is false for a Vite project that uses only the cache and translations. */
export function checkHost(
  root: string,
  isNeeded: boolean,
  host: Host | undefined = findHost(root),
): Check {
  if (!host)
    return (isNeeded ? failed : warning)(
      MOTION_CANVAS.name,
      'Neither it nor Canvas Commons is installed, so there is nothing to render.',
      INSTALL,
    );
  const unfit = describeUnfitHost(root, host);
  if (unfit) return failed(host.name, ...explain(unfit, INSTALL));
  const {core, nodes, editor, vitePlugin} = host.packages;
  const version = installedVersion(core, root) ?? `${host.oldest}.0`;
  const missing = [core, nodes, editor, vitePlugin].filter(name => !installedVersion(name, root));
  if (!missing.length) return ok(host.name, version);
  return failed(
    host.name,
    `The project lacks ${missing.join(' and ')}.`,
    `Run "npm install ${missing.map(name => `${name}@${minorOf(version)}`).join(' ')}".`,
  );
}

export function checkVite(root: string, host: Host | undefined = findHost(root)): Check {
  const version = installedVersion('vite', root);
  const isLimited = (host ?? MOTION_CANVAS).name === MOTION_CANVAS.name;
  const install = `Run "npm install -D vite${isLimited ? '@5' : ''}".`;
  if (!version) return failed('Vite', 'It is not installed.', install);
  const old = describeOldVite(root);
  if (old) return warning('Vite', ...explain(old, install));
  return host && isLimited && !isOlder(version, '6')
    ? failed('Vite', `${host.name} runs on Vite 4 and 5, and this is ${version}.`, install)
    : ok('Vite', version);
}

/** No line if there is one, since Vite brings it along up to version 7. */
export function checkBundler(root: string): Check[] {
  const isMissing = !isOlder(installedVersion('vite', root) ?? '0', '8') && !findBundler(root);
  return isMissing ? [failed('esbuild', ...explain(NO_BUNDLER, INSTALL))] : [];
}

function manifestPath(name: string, importer: string): string | undefined {
  try {
    return createRequire(importer).resolve(`${name}/package.json`);
  } catch {
    return undefined;
  }
}

function minorOf(version: string): string {
  return version.includes('-') ? version : version.replace(/\.\d+$/, '');
}
