// What a Vite config has been loaded for.
import type {ResolvedConfig} from 'vite';
import {pluggedHost} from '../host.js';

export const RENDER_PLUGIN = 'backlot:render';

export function servesRender({plugins}: ResolvedConfig): boolean {
  return plugins.some(({name}) => name === RENDER_PLUGIN);
}

/** True for the dev server of a Motion Canvas project, as a person runs it. */
export function servesEditor(config: ResolvedConfig): boolean {
  return config.command === 'serve' && !!pluggedHost(config) && !servesRender(config);
}
