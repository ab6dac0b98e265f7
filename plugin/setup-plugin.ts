// Says so when a dev server or a render starts in a project whose packages will not do.
import {createRequire} from 'node:module';
import {dirname, join} from 'node:path';
import type {Plugin} from 'vite';
import {describeOldMotionCanvas, describeOldVite} from './host-versions.js';
import {isInstalled} from './installed.js';
import {LEAVE_PNP} from './pnp.js';
import type {Warn} from './warn.js';

const NODES = '@motion-canvas/2d';

export function setupPlugin(getNeeds: () => {root: string; warn: Warn}): Plugin {
  return {
    name: 'backlot:setup',
    configureServer({config}) {
      const {root, warn} = getNeeds();
      const isRender = config.plugins.some(({name}) => name === 'backlot:render');
      const problems = [
        describeOldMotionCanvas(root),
        describeOldVite(root),
        !isRender && describeEditorUnderPnp(root),
      ];
      for (const problem of problems) if (problem) warn(problem);
    },
  };
}

function describeEditorUnderPnp(root: string): string | undefined {
  if (!process.versions.pnp || !isInstalled(NODES, root)) return undefined;
  const folder = dirname(createRequire(join(root, 'package.json')).resolve(NODES));
  return isInstalled('preact', folder)
    ? undefined
    : `Motion Canvas's editor cannot open under Yarn's Plug'n'Play, since ${NODES} imports preact without declaring it. To use the editor, ${LEAVE_PNP}.`;
}
