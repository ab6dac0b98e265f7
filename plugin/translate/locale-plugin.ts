// Tells pages their locale, and updates them when it or a dictionary changes.
import {existsSync} from 'node:fs';
import {resolve} from 'node:path';
import type {ModuleNode, Plugin, ViteDevServer} from 'vite';
import {isInside} from '../files/folders.js';
import {onEverySave, reloadIfNeverCompiled, reloadPages} from '../server/hot-update.js';
import {LINK_MODULE, type GetLink} from '../server/link-plugin.js';
import {servesEditor} from '../server/purpose.js';
import {fillSlot, runtimeImport, slotId, toExpression} from '../slots.js';
import {serveLocaleSwitch} from './locale-switch.js';
import {directionOf} from './locale-tags.js';
import type {Translated, TranslateNeeds} from './transform-plugin.js';

export function localePlugin(
  getNeeds: () => TranslateNeeds,
  getLink: GetLink,
  translated: Translated,
): Plugin {
  let server: ViteDevServer | undefined;

  function isDictionary(file: string): boolean {
    return getNeeds().dictionaries.dependOn(resolve(file));
  }

  function modulesOfLocale({moduleGraph}: ViteDevServer): ModuleNode[] {
    const ids = [...translated.moduleIds, slotId('i18n')];
    return ids.flatMap(id => moduleGraph.getModuleById(id) ?? []);
  }

  /** Goes through the watcher, since only that path updates many modules in one step. */
  function refresh(): void {
    server?.watcher.emit('change', getNeeds().dictionaries.folders[0]);
  }

  return {
    name: 'backlot:locale',

    ...fillSlot('i18n', () => {
      const {dictionaries} = getNeeds();
      const {locale, defaultLocale, locales, options} = dictionaries;
      const isEditor = server && servesEditor(server.config);
      if (locales.length && options.strictDictionary && !isEditor) dictionaries.checkLocale(locale);
      const note = {module: 'i18n', locale, defaultLocale, standIns: [], formattables: []};
      const texts = isEditor
        ? `import {editorTexts, noteModule} from ${runtimeImport('dev-server/translated-modules.js')};
           noteModule(${toExpression(note)});
           export {editorTexts};`
        : 'export const editorTexts = undefined;';
      const switcher = server
        ? `import {link} from '${LINK_MODULE}';
           export const switchLocale = locale => link.call('locale:set', {locale});`
        : 'export const switchLocale = undefined;';
      return `${switcher}
        ${texts}
        export const locale = ${JSON.stringify(locale)};
        export const locales = ${JSON.stringify(locales)};
        export const direction = ${JSON.stringify(directionOf(locale))};`;
    }),

    configureServer(devServer) {
      server = devServer;
      const {dictionaries, root} = getNeeds();
      server.watcher.add(
        dictionaries.folders.filter(folder => !isInside(root, folder) && existsSync(folder)),
      );
      onEverySave(server.watcher, isDictionary, refresh);
      serveLocaleSwitch(getLink(), dictionaries, () => {
        // At once, so that no page can fetch a module of the old locale.
        for (const module of modulesOfLocale(devServer))
          devServer.moduleGraph.invalidateModule(module);
        refresh();
      });
    },

    handleHotUpdate({file, modules, server}) {
      const isOurs = isDictionary(file);
      if (isOurs) getNeeds().dictionaries.reset();
      const stale = isOurs
        ? modulesOfLocale(server)
        : modules.filter(({id}) => id && translated.moduleIds.has(id));
      if (isOurs && translated.hasHtml) reloadPages(server, stale);
      else reloadIfNeverCompiled(server, stale);
      return isOurs ? [...modules, ...stale] : undefined;
    },
  };
}
