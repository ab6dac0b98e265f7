import {readFile} from 'node:fs/promises';
import {isAbsolute, resolve} from 'node:path';
import type MagicString from 'magic-string';
import type {Plugin, ResolvedConfig, Rollup} from 'vite';
import {isBacklotError, messageOf} from '../../runtime/errors.js';
import type {ModuleTexts} from '../../runtime/i18n/editor-texts.js';
import {lazy} from '../lazy.js';
import {servesEditor} from '../server/purpose.js';
import {RUNTIME_FOLDER} from '../slots.js';
import type {Dictionaries} from './dictionaries.js';
import {ForgivingTranslator} from './forgiving-translator.js';
import {decodeImported, type MarkedFile} from './marked-file.js';
import {findMarkers} from './markers.js';
import {suggestOptOut} from './opt-out.js';
import {SCRIPT_FILE} from './places/index.js';
import {scannerConfig} from './scanner.js';
import {applyEdits, translateSource, type Edit, type SourceFile} from './source.js';
import {Translator} from './translator.js';

const magicString = lazy<{default: typeof MagicString}>('magic-string');

const NOT_OURS = /^\0|\/node_modules\/|[?&](html-proxy|scene|project)\b/;

/** What the open pages hold that depends on the dictionaries. */
export interface Translated {
  moduleIds: Set<string>;
  hasHtml: boolean;
  /** For the editor, by module id. */
  notes: Map<string, ModuleTexts>;
}

export interface TranslateNeeds {
  root: string;
  dictionaries: Dictionaries;
}

export function transformPlugin(getNeeds: () => TranslateNeeds, translated: Translated): Plugin {
  let config: ResolvedConfig;

  function sourceOf(text: string, path: string): SourceFile | undefined {
    const {dictionaries} = getNeeds();
    if (!dictionaries.isOn) return undefined;
    const markers = findMarkers(text, dictionaries.options);
    return markers.length ? {text, markers, name: dictionaries.nameOf(path)} : undefined;
  }

  async function importedFile(path: string): Promise<MarkedFile | undefined> {
    const {dictionaries} = getNeeds();
    if (!dictionaries.isOn) return undefined;
    const bytes = await readFile(path).catch(() => Buffer.alloc(0));
    const decode = (legacyEncoding?: string): MarkedFile | undefined =>
      decodeImported(bytes, dictionaries.nameOf(path), dictionaries.options, legacyEncoding);
    try {
      return decode();
    } catch (error) {
      // Often it is only a © in a comment, which is no reason to fail a build.
      config.logger.warnOnce(`[backlot] ${messageOf(error)} It is read as Windows-1252.`);
      return decode('windows-1252');
    }
  }

  /** With no dictionary at all, a marker is more likely a mistake than a text to come. */
  function createTranslator(): Translator {
    const {dictionaries} = getNeeds();
    const forgives = servesEditor(config) && dictionaries.locales.length > 0;
    return new (forgives ? ForgivingTranslator : Translator)(dictionaries, warn);
  }

  function warn(message: string): void {
    config.logger.warnOnce(`[backlot] ${message}`);
  }

  /** `onDependent` is called if the outcome may change with the dictionaries. */
  function editsFor(
    source: SourceFile | undefined,
    onDependent: (translator?: Translator) => void,
  ): Edit[] {
    if (!source) return [];
    const {dictionaries, root} = getNeeds();
    const {text, markers} = source;
    dictionaries.noticeMarkers(markers.map(({expression}) => expression));
    try {
      const translator = createTranslator();
      const edits = translateSource(source, translator);
      if (edits.length && markers.some(({literal}) => literal === undefined))
        onDependent(translator);
      return edits;
    } catch (thrown) {
      onDependent();
      const error = suggestOptOut(thrown, dictionaries);
      if (!isBacklotError(error) || !error.file) throw error;
      // Vite's overlay links to `loc`, and shows `frame`.
      const {file, line = 1, column = 1} = error;
      const frame = error.column && `${text.split('\n')[line - 1]}\n${' '.repeat(column - 1)}^`;
      const loc = {file: resolve(root, file), line, column: column - 1};
      throw Object.assign(error, {loc, frame: frame || ' ', line: undefined, column: undefined});
    }
  }

  function editsForModule(
    plugin: Rollup.PluginContext,
    source: SourceFile | undefined,
    id: string,
  ): Edit[] {
    const {dictionaries} = getNeeds();
    function note({standIns, formattables}: Pick<ModuleTexts, 'standIns' | 'formattables'>): void {
      const {locale, defaultLocale} = dictionaries;
      const module = dictionaries.nameOf(id.split('?')[0]!);
      translated.notes.set(id, {module, locale, defaultLocale, standIns, formattables});
      for (const {problem} of standIns) warn(problem);
    }
    // It may have lost its markers, and with them its stand-ins.
    if (translated.notes.has(id)) note({standIns: [], formattables: []});
    return editsFor(source, translator => {
      translated.moduleIds.add(id);
      if (translator instanceof ForgivingTranslator) note(translator);
      if (config.build.watch) dictionaries.paths.forEach(path => plugin.addWatchFile(path));
    });
  }

  return {
    name: 'backlot:translate',
    enforce: 'pre',
    config() {
      return scannerConfig(this, () => getNeeds().dictionaries);
    },
    configResolved(resolved) {
      config = resolved;
    },
    watchChange() {
      if (config.command === 'build') getNeeds().dictionaries.reset();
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
      const file = await importedFile(id.split('?')[0]!);
      const edits = editsForModule(this, file, id);
      if (!file || !edits.length) return undefined;
      const result = applyEdits(file.text, edits);
      const value = isRaw
        ? result
        : `data:image/svg+xml;base64,${file.encode(result).toString('base64')}`;
      return {code: `export default ${JSON.stringify(value)};`, map: {mappings: ''}};
    },

    transform(code, id) {
      const path = id.split('?')[0]!;
      if (!(SCRIPT_FILE.test(path) || path.endsWith('.json'))) return undefined;
      if (NOT_OURS.test(id) || /[?&](raw|url)\b/.test(id) || path.startsWith(RUNTIME_FOLDER))
        return undefined;
      const edits = editsForModule(this, sourceOf(code, path), id);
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
          editsFor(sourceOf(html, filename), () => (translated.hasHtml = true)),
        ),
    },
  };
}
