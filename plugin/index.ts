// The package's main entry under Node, where a Vite config may import the plugin from it.
export * from '../runtime/cache/index.js';
export {motionCanvasCachePlugin} from './vite.js';
