// A plugin that has `tabs` or an overlay from the start makes the editor warn every project to turn on experimental features.
import type {Plugin} from '@motion-canvas/core';

/** To call from the plugin's `player` hook, which comes after that check and before the parts are read. */
export function addEditorParts(plugin: Plugin, parts: object): void {
  Object.assign(plugin, parts);
}
