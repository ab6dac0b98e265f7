import type {ResolvedConfig} from 'vite';
import {createContext, type Context} from '../context.js';
import {contextOf} from '../context-plugin.js';
import {resolveOptions} from '../options.js';

export interface GlobalFlags {
  config?: string;
}

/** Reads the project's Vite config, so that commands and the dev server agree on every option. */
export async function loadProject(
  flags: GlobalFlags,
): Promise<{config: ResolvedConfig; context: Context}> {
  const {resolveConfig} = await import('vite');
  const config = await resolveConfig({configFile: flags.config, logLevel: 'warn'}, 'serve');
  return {
    config,
    context: contextOf(config) ?? createContext(config.root, resolveOptions(), console.warn),
  };
}
