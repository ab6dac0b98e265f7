// A plugin that has `tabs` from the start makes the editor warn every project to turn on experimental features.
import type {Plugin} from '@motion-canvas/core';

/** To call from the plugin's `player` hook, which comes after that check and before the tabs are read. */
export function addTab(plugin: Plugin, tab: object): void {
  Object.assign(plugin, {tabs: [tab]});
}
