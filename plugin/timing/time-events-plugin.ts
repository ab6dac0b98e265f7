// Gives each scene the time events of the locale, and saves those that are dragged in it.
import {join, resolve} from 'node:path';
import * as v from 'valibot';
import type {Plugin, ResolvedConfig} from 'vite';
import {messageOf} from '../../runtime/errors.js';
import type {EventOverride} from '../../runtime/link/messages.js';
import {isSceneImport} from '../../runtime/motion-canvas/vite-plugin.js';
import {onEverySave} from '../server/hot-update.js';
import {LINK_MODULE, type GetLink} from '../server/link-plugin.js';
import {servesEditor} from '../server/purpose.js';
import {runtimeImport, toExpression} from '../slots.js';
import type {TranslateNeeds} from '../translate/transform-plugin.js';
import {
  changeOverrides,
  overrideEntries,
  overridesFor,
  OVERRIDES_FILE,
  readOverrides,
} from './event-overrides.js';

const overridesSchema = v.optional(v.array(v.object(overrideEntries)));

export function timeEventsPlugin(getNeeds: () => TranslateNeeds, getLink: GetLink): Plugin {
  let config: ResolvedConfig;
  /** What was added to each scene's module. */
  const added = new Map<string, string>();
  const pathOfFile = (): string => join(getNeeds().root, OVERRIDES_FILE);

  function overrides(): EventOverride[] {
    try {
      return readOverrides(getNeeds().root);
    } catch (error) {
      if (!servesEditor(config)) throw error;
      config.logger.warnOnce(`[backlot] ${messageOf(error)}`);
      return [];
    }
  }

  function additionFor(id: string): string {
    const {dictionaries} = getNeeds();
    const {locale, defaultLocale, locales} = dictionaries;
    if (!locales.length) return '';
    const scene = dictionaries.nameOf(id.split('?')[0]!).replace(/\.\w+$/, '');
    const isDefault = locale === defaultLocale;
    const times = (isDefault ? [] : overridesFor(overrides(), locale))
      .filter(override => override.scene === scene && override.locale !== defaultLocale)
      .map(({name, time}) => [name, time]);
    const isEditor = servesEditor(config);
    if (!isEditor && !times.length) return '';
    const save = `moved => backlotLink.call('events:change', {
      set: moved.map(([name, time]) => ({...${toExpression({locale, scene})}, name, time})),
    })`;
    return `
      import {useLocaleEvents as backlotUseEvents} from ${runtimeImport('motion-canvas/locale-events.js')};
      ${isEditor ? `import {link as backlotLink} from '${LINK_MODULE}';` : ''}
      backlotUseEvents(description, {
        name: ${JSON.stringify(locale)},
        isDefault: ${isDefault},
        times: new Map(${toExpression(times)}),
        ${isEditor ? `save: ${save},` : ''}
      });`;
  }

  return {
    name: 'backlot:time-events',
    configResolved: resolved => void (config = resolved),

    configureServer({watcher}) {
      const isOurs = (file: string): boolean => resolve(file) === pathOfFile();
      const refresh = (): void => void watcher.emit('change', pathOfFile());
      onEverySave(watcher, isOurs, refresh);
      const schema = v.object({set: overridesSchema, reset: overridesSchema});
      getLink().handle('events:change', schema, change => {
        changeOverrides(getNeeds().root, change);
        refresh();
        return null;
      });
    },

    transform(code, id) {
      if (!isSceneImport(id)) return undefined;
      const more = additionFor(id);
      added.set(id, more);
      return more ? {code: code + more, map: null} : undefined;
    },

    // After the locale's own plugin, which has the dictionaries read again.
    handleHotUpdate({file, modules, server}) {
      const path = resolve(file);
      if (path !== pathOfFile() && !getNeeds().dictionaries.dependOn(path)) return undefined;
      const stale = [...added].flatMap(([id, code]) =>
        code === additionFor(id) ? [] : (server.moduleGraph.getModuleById(id) ?? []),
      );
      return [...new Set([...modules, ...stale])];
    },
  };
}
