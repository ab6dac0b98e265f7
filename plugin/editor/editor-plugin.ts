import type {Plugin} from 'vite';
import {runtimeImport} from '../slots.js';

const MOTION_CANVAS_OPTIONS = Symbol.for('@motion-canvas/vite-plugin/PLUGIN_OPTIONS');
const ENTRY = 'virtual:backlot/editor';

/** Only for the dev server, since Motion Canvas would import its entry point into builds too. */
export function editorPlugin(): Plugin {
  const plugin: Plugin = {
    name: 'backlot:editor',
    apply: 'serve',
    resolveId: source => (source === ENTRY ? `\0${ENTRY}` : undefined),
    load: id =>
      id === `\0${ENTRY}`
        ? `export {default} from ${runtimeImport('editor/plugin.js')};`
        : undefined,
  };
  return Object.assign(plugin, {[MOTION_CANVAS_OPTIONS]: {entryPoint: ENTRY}});
}
