// The host is the animation library that a project runs on: Motion Canvas, or its fork.
import {createRequire} from 'node:module';
import {join} from 'node:path';
import type {ResolvedConfig} from 'vite';
import {installedVersion} from './installed.js';

export interface Host {
  name: 'Motion Canvas' | 'Canvas Commons';
  packages: {core: string; nodes: string; editor: string; vitePlugin: string; ffmpeg: string};
  /** The name that its Vite plugin has in a config's list. */
  pluginName: string;
  /** The first version whose internals are those that we rely on. */
  oldest: string;
  /** The first version whose internals are expected to be others. */
  tooNew?: string;
}

export interface InstalledHost extends Host {
  /** That of its core package. */
  version: string;
}

export const MOTION_CANVAS: Host = {
  name: 'Motion Canvas',
  packages: {
    core: '@motion-canvas/core',
    nodes: '@motion-canvas/2d',
    editor: '@motion-canvas/ui',
    vitePlugin: '@motion-canvas/vite-plugin',
    ffmpeg: '@motion-canvas/ffmpeg',
  },
  pluginName: 'motion-canvas',
  oldest: '3.17',
};

export const CANVAS_COMMONS: Host = {
  name: 'Canvas Commons',
  packages: {
    core: '@canvas-commons/core',
    nodes: '@canvas-commons/2d',
    editor: '@canvas-commons/editor',
    vitePlugin: '@canvas-commons/vite-plugin',
    ffmpeg: '@canvas-commons/ffmpeg',
  },
  pluginName: 'canvas-commons',
  oldest: '0.3',
  // After 0.3.1 its source lays out nodes and text without the browser's elements, which we read.
  tooNew: '0.4',
};

const HOSTS = [MOTION_CANVAS, CANVAS_COMMONS];

/** Undefined if the project in this folder has neither. */
export function findHost(root: string): InstalledHost | undefined {
  const installed = HOSTS.flatMap(host => {
    const version = installedVersion(host.packages.core, root);
    return version ? [{...host, version}] : [];
  });
  if (installed.length < 2) return installed[0];
  // A library, or another project of the workspace, may have brought in the other one.
  const listed = listedPackages(root);
  const [chosen] = (['vitePlugin', 'core'] as const).flatMap(role =>
    installed.filter(({packages}) => listed.includes(packages[role])),
  );
  return chosen ?? installed[0];
}

/** The host to name in imports and messages, also in a project that has none. */
export function hostOf(root: string): Host {
  return findHost(root) ?? MOTION_CANVAS;
}

/** Undefined if the config has the Vite plugin of neither. */
export function pluggedHost({plugins}: Pick<ResolvedConfig, 'plugins'>): Host | undefined {
  return HOSTS.find(host => plugins.some(({name}) => name === host.pluginName));
}

/** The config has the last word, since a project that has changed over may still have both installed. */
export function hostIn(config: Pick<ResolvedConfig, 'plugins' | 'root'>): Host {
  return pluggedHost(config) ?? hostOf(config.root);
}

function listedPackages(root: string): string[] {
  const file = join(root, 'package.json');
  try {
    const manifest = createRequire(file)(file) as Record<string, object | undefined>;
    return Object.keys({...manifest.dependencies, ...manifest.devDependencies});
  } catch {
    return [];
  }
}
