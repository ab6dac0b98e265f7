// The package's main entry under Node, where a Vite config may import the plugin from it.
import type {CacheOptions} from './option-types.js';
import {motionCanvasCachePlugin as plugin} from './vite.js';

export * from '../runtime/cache/index.js';

// Typed without Vite, whose types fail to check in a project that has none for Node.
export const motionCanvasCachePlugin: (options?: CacheOptions) => {name: string}[] = plugin;
