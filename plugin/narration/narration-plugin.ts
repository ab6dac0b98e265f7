// Gives a project's pages its narration, as a module that follows the locale and the file.
import {existsSync} from 'node:fs';
import {relative, resolve} from 'node:path';
import {normalizePath, type Plugin, type ResolvedConfig} from 'vite';
import {isBacklotError} from '../../runtime/errors.js';
import {projectPathOf} from '../../runtime/motion-canvas/vite-plugin.js';
import type {Narration} from '../../runtime/scene/narration.js';
import {metaPathOf, readMeta} from '../files/meta-file.js';
import {onEverySave, reloadPages} from '../server/hot-update.js';
import {servesEditor} from '../server/purpose.js';
import {ForgivingTranslator} from '../translate/forgiving-translator.js';
import type {Translated} from '../translate/transform-plugin.js';
import {Translator} from '../translate/translator.js';
import {narrationPathOf} from './narration-file.js';
import {narrationModule} from './narration-module.js';
import {narrationFor, type NarrationNeeds} from './page-narration.js';

const MODULE = 'virtual:backlot/narration/';

/** The statement that loads a project's narration. Empty if it has none. */
export function narrationImport(projectPath: string, root: string): string {
  if (!existsSync(narrationPathOf(projectPath))) return '';
  return `import '${MODULE}${encodePath(projectPath, root)}';`;
}

export function isNarrationModule(id: string): boolean {
  return id.startsWith(`\0${MODULE}`);
}

export function narrationPlugin(getNeeds: () => NarrationNeeds, translated: Translated): Plugin {
  let config: ResolvedConfig;
  /** By the project's path: its own module, and whether that imports a narration. */
  const projects = new Map<string, {id: string; isNarrated: boolean}>();

  function load(id: string, projectPath: string): Narration | undefined {
    const needs = getNeeds();
    const {dictionaries} = needs;
    const {locale, defaultLocale} = dictionaries;
    const path = narrationPathOf(projectPath);
    const warn = (message: string): void => config.logger.warnOnce(`[backlot] ${message}`);
    const read = (translator: Translator): Narration | undefined => {
      const {shared} = readMeta(projectPath) as {shared?: {audioOffset?: number}};
      return narrationFor(needs, path, {translator, offset: shared?.audioOffset ?? 0});
    };
    translated.moduleIds.add(id);
    if (!servesEditor(config)) return read(new Translator(dictionaries, warn));

    const translator = new ForgivingTranslator(dictionaries, warn);
    const {standIns} = translator;
    translated.notes.set(id, {
      module: dictionaries.nameOf(path),
      locale,
      defaultLocale,
      standIns,
      formattables: [],
    });
    try {
      const narration = read(translator);
      // Its time events are dragged to the recording.
      return narration && locale === defaultLocale ? {...narration, dub: undefined} : narration;
    } catch (error) {
      if (!isBacklotError(error)) throw error;
      standIns.push({text: '', problem: error.message});
      return undefined;
    }
  }

  return {
    name: 'backlot:narration',
    configResolved: resolved => void (config = resolved),

    configureServer({watcher}) {
      onEverySave(
        watcher,
        file => file.endsWith('.narration.json'),
        () => {
          for (const path of projects.keys()) watcher.emit('change', narrationPathOf(path));
        },
      );
    },

    resolveId: source => (source.startsWith(MODULE) ? `\0${source}` : undefined),

    load(id) {
      if (!isNarrationModule(id)) return undefined;
      const narration = load(
        id,
        resolve(config.root, Buffer.from(id.slice(MODULE.length + 1), 'hex').toString()),
      );
      return narrationModule(narration, config);
    },

    transform(code, id) {
      const path = projectPathOf(id);
      if (!path) return undefined;
      const statement = narrationImport(resolve(path), config.root);
      projects.set(resolve(path), {id, isNarrated: !!statement});
      return statement ? {code: `${code}\n${statement}`, map: null} : undefined;
    },

    handleHotUpdate({file, modules, server}) {
      const isOf = (path: string): boolean =>
        [narrationPathOf(path), metaPathOf(path)].includes(resolve(file));
      const [path, project] = [...projects].find(([path]) => isOf(path)) ?? [];
      if (!path || !project) return undefined;
      const moduleAt = (id: string): typeof modules =>
        [server.moduleGraph.getModuleById(id) ?? []].flat();
      if (!project.isNarrated && existsSync(narrationPathOf(path)))
        reloadPages(server, moduleAt(project.id));
      return [...modules, ...moduleAt(`\0${MODULE}${encodePath(path, config.root)}`)];
    },
  };
}

/** From the root, so that the module has the same name in every checkout. */
function encodePath(projectPath: string, root: string): string {
  return Buffer.from(normalizePath(relative(root, projectPath))).toString('hex');
}
