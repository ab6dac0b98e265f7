import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {exportTexts, type ExportOptions} from '../exchange/export.js';
import {planImport} from '../exchange/import.js';
import {replaceFiles} from '../files/editable-file.js';
import {findSources} from '../translate/project-sources.js';
import {tempFolder, writeFiles, type Files} from './temp-folder.js';
import {dictionariesIn} from './translate.js';

/** A project on disk, read afresh for each command. Exports go to `out/`. */
export function exchanging(files: Files, options = {}) {
  const root = tempFolder(files);
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(message);
  const dictionaries = () => dictionariesIn(root, {directory: 'locales', ...options});
  return {
    root,
    warnings,
    read: (name: string) => readFileSync(join(root, name), 'utf8'),
    write: (more: Files) => writeFiles(root, more),
    export: (format: ExportOptions['format'], more: Partial<ExportOptions> = {}) =>
      exportTexts(
        dictionaries(),
        {
          format,
          locales: ['de'],
          folder: join(root, 'out'),
          force: false,
          sources: findSources(root, [root], [join(root, 'locales')]),
          receipts: join(root, '.receipts'),
          ...more,
        },
        warn,
      ),
    import(names: string | string[], locale?: string, unfinished = false) {
      const paths = [names].flat().map(name => join(root, name));
      const result = planImport(dictionaries(), {paths, locale, unfinished}, warn);
      replaceFiles(result.files);
      return result;
    },
  };
}

export function xliff1(body: string, languages = 'source-language="en" target-language="de"') {
  return `<?xml version="1.0" encoding="UTF-8"?>
<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
<file original="a" datatype="plaintext" ${languages}><body>
${body}
</body></file></xliff>\n`;
}

export function xliff2(body: string) {
  return `<xliff version="2.0" xmlns="urn:oasis:names:tc:xliff:document:2.0" srcLang="en" trgLang="de">
<file id="f">
${body}
</file></xliff>\n`;
}
