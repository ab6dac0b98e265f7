// The peer ranges take older versions than we need, since npm would otherwise raise a project's locked
// ones without a word. So the versions are checked here.
import {hostOf} from './host.js';
import {installedVersion} from './installed.js';

export function isOlder(version: string | undefined, than: string): boolean {
  return !!version && version.localeCompare(than, 'en', {numeric: true}) < 0;
}

/** What is needed and why, if the project's host is too old or too new. */
export function describeUnfitHost(root: string, host = hostOf(root)): string | undefined {
  const {oldest, tooNew} = host;
  const {core, nodes, editor, vitePlugin} = host.packages;
  const isUnfit = (version?: string): boolean =>
    !!version && (isOlder(version, oldest) || (!!tooNew && !isOlder(version, tooNew)));
  const name = [core, nodes, editor].find(name => isUnfit(installedVersion(name, root)));
  if (!name) return undefined;
  const packages = [core, nodes, editor, vitePlugin].map(name => `${name}@${oldest}`);
  return `This project has ${name} ${installedVersion(name, root)}. Rendering, the scene helpers and the editor's tab need ${host.name} ${oldest}${tooNew ? '' : ' or later'}, since they rely on its internals, and may fail or draw otherwise on this one. Run "npm install ${packages.join(' ')}".`;
}

export function describeOldVite(root: string): string | undefined {
  const version = installedVersion('vite', root);
  return isOlder(version, '4.5')
    ? `This project has Vite ${version}, and motion-backlot is tested from 4.5 on. Run "npm install -D vite@4.5".`
    : undefined;
}
