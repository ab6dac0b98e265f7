import type {ResolvedConfig} from 'vite';
import {createContext, type Context, type GetContext} from '../context.js';
import {CONTEXT_PLUGIN} from '../context-plugin.js';
import {resolveOptions} from '../options.js';

export interface GlobalFlags {
  config?: string;
}

/** The context of the `backlot()` in a resolved config, if it has one. */
export function contextOf({plugins}: ResolvedConfig): Context | undefined {
  const plugin = plugins.find(({name}) => name === CONTEXT_PLUGIN);
  return (plugin?.api as {getContext: GetContext} | undefined)?.getContext();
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
