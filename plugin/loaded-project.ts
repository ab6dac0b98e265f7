import {resolve} from 'node:path';
import type {ResolvedConfig} from 'vite';
import {projectPathsIn} from '../runtime/motion-canvas/vite-plugin.js';
import {createContext, type Context} from './context.js';
import {contextOf} from './context-plugin.js';
import {resolveOptions} from './options.js';
import {findSources} from './translate/project-sources.js';
import {inFolder} from './workspace/working-directory.js';
import {findWorkspace, type Workspace} from './workspace/workspace.js';

export interface GlobalFlags {
  config?: string;
  json?: boolean;
}

export interface Project {
  workspace: Workspace;
  config: ResolvedConfig;
  context: Context;
  /** The paths of the config's Motion Canvas projects. */
  projectPaths: string[];
}

/** Reads the project's Vite config, so that commands and the dev server agree on every option. */
export async function loadProject(flags: GlobalFlags & {root?: string}): Promise<Project> {
  const {resolveConfig} = await import('vite');
  // The config and its plugins may print, and stdout must parse.
  const {log, info, debug, error} = console;
  if (flags.json) Object.assign(console, {log: error, info: error, debug: error});
  const {config, workspace} = await findWorkspace({root: flags.root, config: flags.config})
    .then(async workspace => ({
      workspace,
      config: await inFolder(workspace.folder, () =>
        resolveConfig({configFile: workspace.configFile, logLevel: 'warn'}, 'serve'),
      ),
    }))
    .finally(() => Object.assign(console, {log, info, debug}));
  return {
    workspace,
    config,
    projectPaths: projectPathsIn(config.build.rollupOptions.input).map(path =>
      resolve(workspace.folder, path),
    ),
    context: contextOf(config) ?? createContext(config.root, resolveOptions(), console.warn),
  };
}

/** The sources under the paths, or under the root if there are none. */
export function sourcesOf({config, context}: Project, paths: string[]): string[] {
  const {root, dictionaries, store} = context;
  const skipped = [config.build.outDir, config.publicDir, store.folder, ...dictionaries.paths];
  return findSources(
    root,
    paths.length ? paths.map(String) : [root],
    skipped.map(path => resolve(root, path)),
  );
}
