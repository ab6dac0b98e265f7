// The patches that need `@motion-canvas/2d`, which a project with its own kind of scene may lack.
export {onImageDrawn, onImageUse} from './image.js';
export {patchLayout} from './layout.js';
export {onCacheCanvas, onShaderRun} from './shaders.js';
export {releaseSpentLeaves} from './spent-leaves.js';
export {patchVideo} from './video.js';
