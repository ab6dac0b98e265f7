import {join, resolve} from 'node:path';
import type {CAC} from 'cac';
import * as v from 'valibot';
import {describeCount} from '../../runtime/units.js';
import {nonEmptyText} from '../validation.js';
import {loadProject, sourcesOf} from '../loaded-project.js';
import {flagError, parseFlags, printJson, takeOverProcess, type Flags} from './run-flags.js';
import {formatTable} from './table.js';

const FORMATS = ['xliff', 'po', 'csv'] as const;
const DEFAULT_FOLDER = 'translations';

export function addExportCommand(cli: CAC): void {
  cli
    .command('export', 'Write a file for the translator of each locale')
    .option('--format <format>', `${FORMATS.join(', ')} (default: ${FORMATS[0]})`)
    .option('--locale <locales>', 'Only these, which need no dictionary yet (default: all)')
    .option('--out <folder>', `Where the files go (default: ${DEFAULT_FOLDER})`)
    .option('--force', 'Write over translations that were never imported')
    .option('--json', 'Print JSON')
    .action(async (flags: Flags) => {
      const {locale, out} = parseFlags(
        v.strictObject({
          locale: v.optional(v.union([nonEmptyText, v.array(nonEmptyText)]), 'all'),
          out: v.optional(nonEmptyText),
        }),
        flags,
      );
      const format = FORMATS.find(name => name === (flags.format ?? FORMATS[0]));
      if (!format) throw flagError(`format must be one of ${FORMATS.join(', ')}.`);
      takeOverProcess(flags);
      const [project, {exportTexts}] = await Promise.all([
        loadProject(flags),
        import('../exchange/export.js'),
      ]);
      const {root, dictionaries} = project.context;
      const files = exportTexts(
        dictionaries,
        {
          format,
          locales: [locale].flat().flatMap(list => list.match(/[^\s,]+/g) ?? []),
          folder: out ? resolve(out) : join(root, DEFAULT_FOLDER),
          force: !!flags.force,
          sources: sourcesOf(project, []),
          projects: project.projectPaths,
          receipts: join(project.config.cacheDir, 'backlot-exports'),
        },
        console.warn,
      );
      if (flags.json) return printJson({files});
      const rows = files.map(({file, texts, untranslated}) => [
        file,
        `${describeCount(texts, 'text')}, ${untranslated} to translate`,
      ]);
      console.log(formatTable(rows).join('\n'));
    });
}
