export {localize, translate} from './localize/api.js';
export type {
  Localized,
  LocalizedLocale,
  LocalizeOptions,
  TranslateOptions,
  TranslateReport,
} from './localize/types.js';
export {createRenderer, render, still} from './render/renderer.js';
export type {
  Explanation,
  JobReport,
  Renderer,
  RenderEvents,
  RenderOptions,
  RenderPlanning,
  RenderProgress,
  StillOptions,
  StillReport,
} from './render/types.js';
export {review} from './review/api.js';
export type {ReviewOptions, ReviewResult} from './review/types.js';
export type {Finding} from '../runtime/findings.js';
