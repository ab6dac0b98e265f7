// Says so when a dev server or a render starts in a project whose packages will not do.
import {createRequire} from 'node:module';
import {dirname, join} from 'node:path';
import type {Plugin} from 'vite';
import {hostIn, type Host} from './host.js';
import {describeOldVite, describeUnfitHost} from './host-versions.js';
import {isInstalled} from './installed.js';
import {LEAVE_PNP} from './pnp.js';
import type {Warn} from './warn.js';

export function setupPlugin(getNeeds: () => {root: string; warn: Warn}): Plugin {
  return {
    name: 'backlot:setup',
    configureServer({config}) {
      const {root, warn} = getNeeds();
      const isRender = config.plugins.some(({name}) => name === 'backlot:render');
      const host = hostIn(config);
      const problems = [
        describeUnfitHost(root, host),
        describeOldVite(root),
        !isRender && describeEditorUnderPnp(root, host),
      ];
      for (const problem of problems) if (problem) warn(problem);
    },
  };
}

function describeEditorUnderPnp(root: string, {name, packages}: Host): string | undefined {
  const {nodes} = packages;
  if (!process.versions.pnp || !isInstalled(nodes, root)) return undefined;
  const folder = dirname(createRequire(join(root, 'package.json')).resolve(nodes));
  return isInstalled('preact', folder)
    ? undefined
    : `${name}'s editor cannot open under Yarn's Plug'n'Play, since ${nodes} imports preact without declaring it. To use the editor, ${LEAVE_PNP}.`;
}
