// Decides what happens to a project's Vite config, and checks the edit before it is saved.
import {messageOf} from '../../runtime/errors.js';
import {CANVAS_COMMONS, MOTION_CANVAS} from '../host.js';
import {
  addPlugin,
  callsOurPlugin,
  namesHostPlugin,
  pluginLines,
  type PluginLines,
} from './config-edit.js';
import {ConfigSyntax} from './config-syntax.js';
import {pluginNamesIn, pluginNamesOfText} from './config-trial.js';
import type {ProjectFile} from './project-file.js';

const TRIAL_PLUGIN = 'backlot:trial';
const REPLACED = /^motion-canvas-cache(\/|$)/;

export type ConfigPlan =
  | {state: 'present'}
  /** `isLoaded` is false if only the syntax was checked. */
  | {state: 'edited'; text: string; isLoaded: boolean}
  | {state: 'manual'; reason: string; lines: PluginLines; namesHost: boolean};

export interface ConfigSettings {
  /** Where the editor is started. */
  folder: string;
  hasMarkers: boolean;
  /** False runs none of the project's code, and writes nothing. */
  mayLoad: boolean;
}

export async function planConfig(
  {path, name, text}: ProjectFile,
  {folder, hasMarkers, mayLoad}: ConfigSettings,
): Promise<ConfigPlan> {
  const config = parse(text, name);
  if (typeof config === 'string') {
    const reason = `it has a syntax error: ${config}`;
    return {state: 'manual', reason, lines: pluginLines(undefined, hasMarkers), namesHost: true};
  }
  if (callsOurPlugin(config)) return {state: 'present'};
  // A config that this one imports may have the plugin.
  const before = mayLoad ? await pluginNamesIn(path, folder) : undefined;
  if (before?.includes('backlot')) return {state: 'present'};

  const lines = pluginLines(config, hasMarkers);
  const namesHost =
    namesHostPlugin(config) ||
    [MOTION_CANVAS, CANVAS_COMMONS].some(host => before?.includes(host.pluginName));
  const manual = (reason: string): ConfigPlan => ({state: 'manual', reason, lines, namesHost});
  if (config.specifiersOf(REPLACED).length)
    return manual('it uses motion-canvas-cache, whose plugin ours has to replace');
  const edited = addPlugin(config, lines);
  if (edited === undefined) return manual("it has no list of plugins with Motion Canvas's in it");
  const result = parse(edited, name);
  if (typeof result === 'string' || !callsOurPlugin(result))
    return manual('the edit would break its syntax');
  if (!before) return {state: 'edited', text: edited, isLoaded: false};

  // With a plain object for the call, since the project may not have installed us yet.
  const trial = addPlugin(config, {call: `{name: '${TRIAL_PLUGIN}'}`})!;
  const after = await pluginNamesOfText(trial, path, folder);
  const others = after?.filter(name => name !== TRIAL_PLUGIN);
  return after?.length === before.length + 1 && String(others) === String(before)
    ? {state: 'edited', text: edited, isLoaded: true}
    : manual('after the edit, Vite would not load the plugin exactly once');
}

/** Gives the message of a syntax error. */
function parse(text: string, name: string): ConfigSyntax | string {
  try {
    return new ConfigSyntax(text, name);
  } catch (error) {
    return messageOf(error).replace(/\.? \((\d+):\d+\)$/, ', on line $1');
  }
}
