import type {Plugin, ResolvedConfig} from 'vite';
import type {GetLink} from '../server/link-plugin.js';
import {servesEditor} from '../server/purpose.js';
import type {CaptureNeeds} from './capture-route.js';
import {rerouteCss} from './stylesheets.js';

const STYLESHEET = /\.(css|less|s[ac]ss|styl|pcss|postcss)(\?(?!raw|url)|$)/;
// A render has its own copies of the editor's fonts, so they do not belong in the cache.
const EDITORS_OWN = /[\\/]@(motion-canvas|canvas-commons)[\\/]/;

/** Captures what the project's stylesheets load. By now Vite has compiled them, but not made scripts of them. */
export function stylesheetPlugin(getNeeds: () => CaptureNeeds, getLink: GetLink): Plugin {
  let config: ResolvedConfig;
  return {
    name: 'backlot:stylesheets',
    apply: 'serve',
    configResolved: resolved => void (config = resolved),
    transform(css, id) {
      const hosts = getNeeds().options.cache.capture;
      if (!hosts || !STYLESHEET.test(id) || EDITORS_OWN.test(id) || !servesEditor(config))
        return undefined;
      const {access} = getLink();
      return {code: rerouteCss(css, {hosts, access, base: config.base}), map: null};
    },
  };
}
