import {relative, resolve} from 'node:path';
import {contextOf} from '../context-plugin.js';
import {loadProject, type GlobalFlags, type Project} from '../loaded-project.js';
import {explain, failed, ok, type Check} from './check.js';
import {INSTALL} from './version-checks.js';

const INIT = 'Run "npx motion-backlot init".';

/** Gives the project too, if its config loads and has the plugin. */
export async function checkConfig(flags: GlobalFlags): Promise<[Check, Project?]> {
  const fail = (message: string, remedy: string): [Check] => [failed('Config', message, remedy)];
  let project: Project;
  try {
    project = await loadProject(flags);
  } catch (error) {
    const [message, remedy] = explain(error, 'Mend the Vite config.');
    // As under npx, which installs us with no Vite beside us.
    if (/Cannot find package 'vite' imported from .*(loaded-project|workspace)\.js/.test(message))
      return fail('It cannot be loaded until the project has Vite and motion-backlot.', INSTALL);
    if (/is not a function/.test(message) && /canvas/i.test(message))
      return fail(message, 'In a Vite config that is an ES module, write motionCanvas.default().');
    const isUninstalled = /Cannot find (module|package) '[^./]/.test(message);
    return fail(message, isUninstalled ? 'Install it, or run "npm install".' : remedy);
  }
  const {configFile} = project.config;
  if (!configFile)
    return fail(
      `There is no Vite config in ${resolve('.')}.`,
      'Run this in the project\'s folder, pass --config, or start with "npx motion-backlot init".',
    );
  const name = relative('.', configFile);
  if (!contextOf(project.config)) return fail(`${name} has no backlot() plugin.`, INIT);
  return [ok('Config', name), project];
}
