// The peer ranges take older versions than we need, since npm would otherwise raise a project's locked
// ones without a word. So the versions are checked here.
import {installedVersion} from './installed.js';

const MOTION_CANVAS = ['core', '2d', 'ui'].map(name => `@motion-canvas/${name}`);

export function isOlder(version: string | undefined, than: string): boolean {
  return !!version && version.localeCompare(than, 'en', {numeric: true}) < 0;
}

/** What is needed and why, if the project's Motion Canvas is too old. */
export function describeOldMotionCanvas(root: string): string | undefined {
  const name = MOTION_CANVAS.find(name => isOlder(installedVersion(name, root), '3.17'));
  if (!name) return undefined;
  const packages = [...MOTION_CANVAS, '@motion-canvas/vite-plugin'].map(name => `${name}@3.17`);
  return `This project has ${name} ${installedVersion(name, root)}. Rendering, the scene helpers and the editor's tab need Motion Canvas 3.17 or later, since they rely on its internals, and may fail or draw otherwise on this one. Run "npm install ${packages.join(' ')}".`;
}

export function describeOldVite(root: string): string | undefined {
  const version = installedVersion('vite', root);
  return isOlder(version, '4.5')
    ? `This project has Vite ${version}, and motion-backlot is tested from 4.5 on. Run "npm install -D vite@4.5".`
    : undefined;
}
