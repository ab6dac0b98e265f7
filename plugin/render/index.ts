export {createRenderer, render} from './renderer.js';
export type {
  Explanation,
  JobReport,
  Renderer,
  RenderEvents,
  RenderOptions,
  RenderPlanning,
  RenderProgress,
} from './types.js';
export type {Finding} from '../../runtime/findings.js';
