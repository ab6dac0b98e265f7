import * as v from 'valibot';
import type {Plugin, ResolvedConfig} from 'vite';
import {folderUrl, toPageEntry} from '../delivery/urls.js';
import type {GetLink} from '../server/link-plugin.js';
import {fillSlot, toExpression} from '../slots.js';
import {nonEmptyText} from '../validation.js';
import type {Estimate} from './estimate.js';
import type {Narrator, NarratorNeeds} from './narrator.js';
import {pageSettingsOf} from './options.js';

const SPEECH_PLUGIN = 'backlot:speech';

const lineSchema = v.object({
  text: v.pipe(v.string(), v.trim(), nonEmptyText),
  locale: nonEmptyText,
  voice: v.optional(nonEmptyText),
  speed: v.pipe(v.number(), v.gtValue(0, 'must be over 0')),
});

/** While `estimate` is set, nothing is sent. */
type SpeechApi = {estimate?: Estimate};

export function speechPlugin(getNeeds: () => NarratorNeeds, getLink: GetLink): Plugin<SpeechApi> {
  const api: SpeechApi = {};
  return {
    name: SPEECH_PLUGIN,
    api,

    ...fillSlot('speech', () => {
      const settings = pageSettingsOf(getNeeds().options.speech);
      return `export const settings = /* @__PURE__ */ ${toExpression(settings)};`;
    }),

    configureServer({config}) {
      const needs = getNeeds();
      let loading: Promise<Narrator> | undefined;
      getLink().handle('speech:line', lineSchema, async line => {
        const narrator = await (loading ??= import('./narrator.js').then(
          ({Narrator}) => new Narrator(needs),
        ));
        if (api.estimate && !(await needs.assets.find(await narrator.identifyStored(line))))
          return api.estimate.standIn(narrator, line);
        return toPageEntry(await narrator.obtain(line), folderUrl(needs, config.base));
      });
    },
  };
}

export function speechOf({plugins}: ResolvedConfig): SpeechApi {
  return (plugins.find(({name}) => name === SPEECH_PLUGIN) as Plugin<SpeechApi>).api!;
}
