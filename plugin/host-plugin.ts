// Our runtime is written against Motion Canvas. In a project on its fork, its imports lead there.
import {join} from 'node:path';
import type {Plugin} from 'vite';
import {hostIn, MOTION_CANVAS} from './host.js';
import {isRuntimeFile} from './slots.js';

export function hostPlugin(): Plugin {
  const renamed = new Map<string, string>();
  let manifest: string;
  return {
    name: 'backlot:host',
    enforce: 'pre',
    configResolved(config) {
      manifest = join(config.root, 'package.json');
      const {packages} = hostIn(config);
      for (const role of ['core', 'nodes', 'editor'] as const)
        if (packages[role] !== MOTION_CANVAS.packages[role])
          renamed.set(MOTION_CANVAS.packages[role], packages[role]);
    },
    resolveId(source, importer = '', options) {
      const name = renamed.get(source);
      // From the project, so that we patch the very copy that its scenes use.
      return name && isRuntimeFile(importer)
        ? this.resolve(name, manifest, {...options, skipSelf: true})
        : undefined;
    },
  };
}
