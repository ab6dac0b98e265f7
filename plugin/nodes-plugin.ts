import type {Plugin} from 'vite';
import {hostIn} from './host.js';
import {isInstalled} from './installed.js';
import {isSlotOf, runtimeImport, slotId} from './slots.js';

const NODES = ['FitTxt', 'Subtitles'];

/** Keeps `motion-backlot/scene` importable in a project that has its own kind of scene. */
export function nodesPlugin(): Plugin {
  let root: string;
  let nodes: string;
  return {
    name: 'backlot:nodes',
    enforce: 'pre',
    configResolved(config) {
      root = config.root;
      nodes = hostIn(config).packages.nodes;
    },
    resolveId: (source, importer) =>
      isSlotOf('scene', source, importer) && !isInstalled(nodes, root)
        ? slotId('scene')
        : undefined,
    load(id) {
      if (id !== slotId('scene')) return undefined;
      return `import {backlotError} from ${runtimeImport('errors.js')};
        ${NODES.map(name => standIn(name, nodes)).join('\n')}`;
    },
  };
}

function standIn(name: string, nodes: string): string {
  return `export function ${name}() {
    throw backlotError('ERR_INVALID_INPUT', '${name} needs ${nodes}. Install it.');
  }`;
}
