import {resolve} from 'node:path';
import type {CAC} from 'cac';
import {backlotError} from '../../runtime/errors.js';
import {describeCount} from '../../runtime/units.js';
import type {Import} from '../exchange/import.js';
import {loadProject} from '../loaded-project.js';
import {flagError, printJson, takeOverProcess, type Flags} from './run-flags.js';
import {formatTable} from './table.js';

export function addImportCommand(cli: CAC): void {
  cli
    .command(
      'import [...files]',
      "Merge translators' XLIFF, PO, CSV or .xlsx files into the dictionaries",
    )
    .option('--locale <locale>', 'The locale of the files (default: what each says)')
    .option('--unfinished', 'Also take entries that are fuzzy, drafts or not yet reviewed')
    .option('--dry-run', 'Show the changes, and write nothing')
    .option('--json', 'Print JSON')
    .action(async (rest: string[], flags: Flags) => {
      const {locale, dryRun} = flags;
      // cac takes the word after a flag with a dash in its name for that flag's value.
      const paths = [...(typeof dryRun === 'string' ? [dryRun] : []), ...rest];
      if (!paths.length)
        throw backlotError('ERR_INVALID_INPUT', 'Name a file, as in "import translations/de.xlf".');
      if (locale !== undefined && typeof locale !== 'string')
        throw flagError('locale must be given once, with a tag such as de.');
      takeOverProcess(flags);
      const [{context}, {planImport}, {replaceFiles}] = await Promise.all([
        loadProject(flags),
        import('../exchange/import.js'),
        import('../files/editable-file.js'),
      ]);
      const {files, ...report} = planImport(
        context.dictionaries,
        {paths: paths.map(path => resolve(String(path))), locale, unfinished: !!flags.unfinished},
        console.warn,
      );
      const written = dryRun ? [] : files;
      replaceFiles(written);
      const names = written.map(({name}) => name);
      if (flags.json) printJson({...report, written: names});
      else console.log(describe(report, names));
      if (report.problems.some(({warning}) => !warning)) process.exitCode = 1;
    });
}

function describe(report: Omit<Import, 'files'>, written: string[]): string {
  const {changes, problems, unchanged, empty} = report;
  const added = changes.filter(({previous}) => previous === undefined).length;
  const counts = [
    `${describeCount(added, 'text')} added`,
    `${changes.length - added} changed`,
    `${unchanged} unchanged`,
    `${empty} empty`,
    `${problems.length} left`,
  ];
  return [
    ...formatTable(
      changes.map(({dictionary, key, previous, text}) => [
        dictionary,
        key,
        [previous, text].flatMap(text => JSON.stringify(text) ?? []).join(' → '),
      ]),
    ),
    ...formatTable(
      problems.map(({locale, kind, warning, message}) => [
        locale,
        warning ? `${kind} (warning)` : kind,
        message,
      ]),
    ),
    `${counts.join(', ')}. ${written.length ? `Wrote ${written.join(', ')}.` : 'Nothing was written.'}`,
  ].join('\n');
}
