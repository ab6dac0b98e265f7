import {readFile} from 'node:fs/promises';
import {isAbsolute, resolve} from 'node:path';
import type MagicString from 'magic-string';
import type {Plugin, ResolvedConfig, Rollup} from 'vite';
import {isBacklotError} from '../../runtime/errors.js';
import type {GetContext} from '../context.js';
import {lazy} from '../lazy.js';
import {RUNTIME_FOLDER} from '../slots.js';
import {findMarkers} from './markers.js';
import {SCRIPT_FILE} from './places/index.js';
import {scannerConfig} from './scanner.js';
import {applyEdits, translateSource, type Edit} from './source.js';
import {Translator} from './translator.js';

const magicString = lazy<{default: typeof MagicString}>('magic-string');

const NOT_OURS = /^\0|\/node_modules\/|[?&](html-proxy|scene|project)\b/;

/** What the open pages hold that depends on the dictionaries. */
export interface Translated {
  moduleIds: Set<string>;
  hasHtml: boolean;
}

export function transformPlugin(getContext: GetContext, translated: Translated): Plugin {
  let config: ResolvedConfig;

  function editsFor(text: string, path: string, onMarkers: () => void): Edit[] {
    const {dictionaries, root} = getContext();
    const markers = findMarkers(text, dictionaries.options);
    if (!markers.length) return [];
    try {
      const translator = new Translator(dictionaries, message =>
        config.logger.warnOnce(`[backlot] ${message}`),
      );
      const edits = translateSource({text, markers, name: dictionaries.nameOf(path)}, translator);
      if (edits.length) onMarkers();
      return edits;
    } catch (error) {
      onMarkers();
      if (!isBacklotError(error) || !error.file) throw error;
      // Vite's overlay links to `loc`, and shows `frame`.
      const {file, line = 1, column = 1} = error;
      const frame = error.column && `${text.split('\n')[line - 1]}\n${' '.repeat(column - 1)}^`;
      const loc = {file: resolve(root, file), line, column: column - 1};
      throw Object.assign(error, {loc, frame: frame || ' ', line: undefined, column: undefined});
    }
  }

  function editsForModule(plugin: Rollup.PluginContext, text: string, id: string): Edit[] {
    return editsFor(text, id.split('?')[0]!, () => {
      translated.moduleIds.add(id);
      if (config.build.watch)
        getContext().dictionaries.paths.forEach(path => plugin.addWatchFile(path));
    });
  }

  return {
    name: 'backlot:translate',
    enforce: 'pre',
    config() {
      return scannerConfig(this, getContext);
    },
    configResolved(resolved) {
      config = resolved;
    },
    watchChange() {
      if (config.command === 'build') getContext().dictionaries.reset();
    },

    // Vite would load these as assets, and no transform would see their text.
    async load(id) {
      const isRaw = /[?&]raw\b/.test(id);
      if (
        !(isRaw || /\.svg(\?(url|inline|no-inline))?$/.test(id)) ||
        NOT_OURS.test(id) ||
        !isAbsolute(id)
      )
        return undefined;
      const text = await readFile(id.split('?')[0]!, 'utf8').catch(() => '');
      const edits = editsForModule(this, text, id);
      if (!edits.length) return undefined;
      const result = applyEdits(text, edits);
      const value = isRaw
        ? result
        : `data:image/svg+xml;base64,${Buffer.from(result).toString('base64')}`;
      return {code: `export default ${JSON.stringify(value)};`, map: {mappings: ''}};
    },

    transform(code, id) {
      const path = id.split('?')[0]!;
      if (!(SCRIPT_FILE.test(path) || path.endsWith('.json'))) return undefined;
      if (NOT_OURS.test(id) || /[?&](raw|url)\b/.test(id) || path.startsWith(RUNTIME_FOLDER))
        return undefined;
      const edits = editsForModule(this, code, id);
      if (!edits.length) return undefined;
      if (config.command === 'build' && !config.build.sourcemap)
        return {code: applyEdits(code, edits), map: null};
      const result = new (magicString().default)(code);
      for (const {start, end, text} of edits) result.update(start, end, text);
      return {
        code: result.toString(),
        map: result.generateMap({hires: 'boundary', source: path, includeContent: true}),
      };
    },

    transformIndexHtml: {
      order: 'pre',
      handler: (html, {filename}) =>
        applyEdits(
          html,
          editsFor(html, filename, () => (translated.hasHtml = true)),
        ),
    },
  };
}
