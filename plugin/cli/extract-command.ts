import {resolve} from 'node:path';
import type {CAC} from 'cac';
import {describeCount} from '../../runtime/units.js';
import {contextOf} from '../context-plugin.js';
import type {Extraction} from '../extract/extract.js';
import {loadProject, sourcesOf, type GlobalFlags} from '../loaded-project.js';
import {printJson, takeOverProcess} from './run-flags.js';
import {formatTable} from './table.js';

const LONGEST_QUOTE = 60;

interface ExtractFlags extends GlobalFlags {
  write?: boolean;
  json?: boolean;
}

export function addExtractCommand(cli: CAC): void {
  cli
    .command('extract [...paths]', 'Find on-screen and spoken text, and move it to the dictionary')
    .option('--write', 'Put markers into the sources, and keys into the default dictionary')
    .option('--json', 'Print JSON')
    .action(async (paths: string[], flags: ExtractFlags) => {
      takeOverProcess({json: flags.json});
      const [project, {planExtraction}, {replaceFiles}] = await Promise.all([
        loadProject(flags),
        import('../extract/extract.js'),
        import('../files/editable-file.js'),
      ]);
      const {files, ...report} = await planExtraction({
        dictionaries: project.context.dictionaries,
        resolver: project.config.createResolver(),
        sources: sourcesOf(project, []),
        chosen: sourcesOf(project, paths),
        projects: project.projectPaths,
        named: paths.map(path => resolve(String(path))),
      });
      const written = flags.write && !report.errors.length ? files : [];
      replaceFiles(written);
      const names = written.map(({name}) => name);
      if (flags.json) printJson({...report, written: names});
      else console.log(describe(report, names));
      if (written.length && !contextOf(project.config))
        console.warn(
          'Add backlot() to the plugins of the Vite config, or the markers will show as they are.',
        );
      if (report.errors.length) process.exitCode = 1;
    });
}

function describe(report: Omit<Extraction, 'files'>, written: string[]): string {
  const {texts, left, errors, dictionary, untranslated, unlisted} = report;
  const count = describeCount(texts.length, 'text');
  let outcome = `${count} found. Run again with --write to move ${texts.length === 1 ? 'it' : 'them'} to ${dictionary}.`;
  if (!texts.length) outcome = 'No text to extract.';
  if (written.length) outcome = `${count} moved to ${dictionary}.`;
  if (errors.length)
    outcome = `${count} found. Nothing is written, since ${describeCount(errors.length, 'file')} cannot be read.`;
  const marked = texts.filter(({doNotTranslate}) => doNotTranslate);
  const table = (list: typeof texts): string[] =>
    formatTable(list.map(({file, line, key, text}) => [`${file}:${line}`, key, quote(text)]));
  const sections = [
    table(texts.filter(({doNotTranslate}) => !doNotTranslate)),
    marked.length
      ? [
          `These look like identifiers, and get the mark "do not translate". Remove it in ${dictionary} from any that should be translated:`,
          ...table(marked),
        ]
      : [],
    unlisted.length
      ? [
          `Skipped, since no project in the Vite config imports them: ${unlisted.join(', ')}. To include a file, name it.`,
        ]
      : [],
    left.length ? ['Left for you to mark:'] : [],
    left.flatMap(({file, line, text, reason}) => [
      `${file}:${line}  ${quote(text)}`,
      `  ${reason}`,
    ]),
    errors.map(({message}) => message),
    [
      outcome + (left.length ? ` ${left.length} left.` : ''),
      ...(written.length && untranslated.length
        ? [
            `Translate the new keys for ${untranslated.join(', ')}. "motion-backlot check" lists them.`,
          ]
        : []),
    ],
  ];
  return sections
    .filter(lines => lines.length)
    .map(lines => lines.join('\n'))
    .join('\n\n');
}

function quote(text: string): string {
  const letters = [...text.replace(/\s+/g, ' ')];
  return JSON.stringify(
    letters.length > LONGEST_QUOTE
      ? `${letters.slice(0, LONGEST_QUOTE).join('')}…`
      : letters.join(''),
  );
}
