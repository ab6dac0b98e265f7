import type {EventEmitter} from 'node:events';
import {createRequire} from 'node:module';
import {join} from 'node:path';
import type {Plugin} from 'vite';
import {isBacklotError} from '../../runtime/errors.js';
import {withEntryPoint} from '../../runtime/motion-canvas/vite-plugin.js';
import {hostIn, MOTION_CANVAS} from '../host.js';
import {isOlder} from '../host-versions.js';
import {installedVersion, isInstalled} from '../installed.js';
import type {Fetcher} from '../network/fetcher.js';
import {LINK_MODULE, type GetLink} from '../server/link-plugin.js';
import {isRuntimeFile, runtimeImport} from '../slots.js';
import type {Translated} from '../translate/transform-plugin.js';
import {serveExportSound} from './export-sound.js';
import {serveStatus, type StatusNeeds} from './status.js';

const ENTRY = 'virtual:backlot/editor';
/** An older editor of Motion Canvas lacks what the tab imports, and would not open at all. */
const OLDEST_WITH_TAB = '3.14';

interface EditorNeeds extends StatusNeeds {
  fetcher: Fetcher;
  warnings: EventEmitter<{warning: [string]}>;
  options: StatusNeeds['options'] & {editorTab: boolean};
}

/** Only for the dev server, since Motion Canvas would import its entry point into builds too. */
export function editorPlugin(
  getNeeds: () => EditorNeeds,
  getLink: GetLink,
  translated: Translated,
): Plugin {
  let editor: string;
  const fromRoot = (): string => join(getNeeds().root, 'package.json');

  const plugin: Plugin = {
    name: 'backlot:editor',
    apply: 'serve',
    configResolved: config => void (editor = hostIn(config).packages.editor),

    configureServer({watcher, config}) {
      const [needs, link] = [getNeeds(), getLink()];
      watcher.on('change', serveStatus(needs, config, link, translated));
      serveExportSound(link);
      needs.warnings.on('warning', message => link.emit('warning', message));
      needs.assets.intercept((wanted, task) =>
        task(wanted).catch((error: unknown) => {
          // A refused address is no failure yet, since the browser tries next.
          if (isBacklotError(error) && !needs.fetcher.browserMayRetry(error))
            link.emit('warning', error.message);
          throw error;
        }),
      );
    },

    async resolveId(source, importer) {
      if (source === ENTRY) return `\0${ENTRY}`;
      // Reached only where packages are not hoisted, so that the tab cannot see the editor's own.
      if (
        !isRuntimeFile(importer ?? '', 'editor/') ||
        !/^(preact|@motion-canvas\/ui)\b/.test(source)
      )
        return undefined;
      const from = source === editor ? fromRoot() : createRequire(fromRoot()).resolve(editor);
      return this.resolve(source, from, {skipSelf: true});
    },

    load(id) {
      if (id !== `\0${ENTRY}`) return undefined;
      const {options, root} = getNeeds();
      const isTooOld =
        editor === MOTION_CANVAS.packages.editor &&
        isOlder(installedVersion(editor, root), OLDEST_WITH_TAB);
      const hasTab = options.editorTab && isInstalled(editor, root) && !isTooOld;
      return `
        import {link} from '${LINK_MODULE}';
        import {createEditorPlugin} from ${runtimeImport('editor/plugin.js')};
        ${hasTab ? `import {createParts} from ${runtimeImport('editor/tab.js')};` : ''}
        export default () => createEditorPlugin(link, import.meta.hot, ${hasTab ? 'createParts(link)' : 'undefined'});`;
    },
  };
  return Object.assign(plugin, withEntryPoint(ENTRY));
}
