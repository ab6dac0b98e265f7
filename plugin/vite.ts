import type {Plugin} from 'vite';
import {cacheBuildPlugin} from './delivery/build-plugin.js';
import {cacheServePlugin} from './delivery/serve-plugin.js';
import {capturePlugin} from './capture/capture-plugin.js';
import {stylesheetPlugin} from './capture/stylesheet-plugin.js';
import {contextPlugin} from './context-plugin.js';
import {editorPlugin} from './editor/editor-plugin.js';
import {githubPlugin} from './github/github-plugin.js';
import {hostPlugin} from './host-plugin.js';
import {narrationPlugin} from './narration/narration-plugin.js';
import {nodesPlugin} from './nodes-plugin.js';
import type {BacklotOptions, CacheOptions} from './option-types.js';
import {resolveOptions} from './options.js';
import {pricesPlugin} from './prices/prices-plugin.js';
import {linkPlugin} from './server/link-plugin.js';
import {setupPlugin} from './setup-plugin.js';
import {speechPlugin} from './speech/speech-plugin.js';
import {timeEventsPlugin} from './timing/time-events-plugin.js';
import {localePlugin} from './translate/locale-plugin.js';
import {moduleNotesPlugin} from './translate/module-notes-plugin.js';
import {textPlugin} from './translate/text-plugin.js';
import {transformPlugin, type Translated} from './translate/transform-plugin.js';

export type * from './option-types.js';

export function backlot(options?: BacklotOptions): Plugin[] {
  const resolved = resolveOptions(options);
  const context = contextPlugin(resolved);
  const {getContext} = context.api!;
  const link = linkPlugin(getContext);
  const {getLink} = link.api!;
  const translated: Translated = {moduleIds: new Set(), hasHtml: false, notes: new Map()};
  return [
    context,
    link,
    hostPlugin(),
    setupPlugin(getContext),
    cacheServePlugin(getContext, getLink),
    cacheBuildPlugin(getContext),
    capturePlugin(getContext, getLink, resolved.cache),
    stylesheetPlugin(getContext, getLink),
    editorPlugin(getContext, getLink, translated),
    githubPlugin(getContext, getLink),
    nodesPlugin(),
    pricesPlugin(getContext),
    speechPlugin(getContext, getLink),
    transformPlugin(getContext, translated),
    localePlugin(getContext, getLink, translated),
    moduleNotesPlugin(translated),
    textPlugin(getContext),
    narrationPlugin(getContext, translated),
    timeEventsPlugin(getContext, getLink),
  ];
}

/** `backlot()` with the options and the 50 MB limit of motion-canvas-cache. */
export function motionCanvasCachePlugin(options: CacheOptions = {}): Plugin[] {
  return backlot({cache: {...options, maxFileSize: options.maxFileSize ?? 50}});
}

export default backlot;
