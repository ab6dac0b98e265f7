import type {CAC, Command} from 'cac';
import {describeCount} from '../../runtime/units.js';
import {localizeSchema, translateSchema, type Listeners} from '../localize/options.js';
import type {Localized, TranslateReport} from '../localize/types.js';
import {Progress} from './progress.js';
import {parseFlags, printJson, takeOverProcess, withRunFlags, type Flags} from './run-flags.js';
import {formatTable} from './table.js';

export function addLocalizeCommands(cli: CAC): void {
  withTranslateFlags(cli.command('translate', 'Have a machine translate what is missing or stale'))
    .option('--estimate', 'Count the texts and characters, and send nothing')
    .option('--dry-run', 'The same, and list the keys')
    .option('--offline', 'Never touch the network')
    .option('--json', 'Print the result as JSON')
    .action(async (flags: Flags) => {
      const options = {...parseFlags(translateSchema, flags), json: !!flags.json};
      const {translateProject} = await import('../localize/localize.js');
      const reports = await withProgress(flags, listeners => translateProject(options, listeners));
      if (flags.json) printJson(reports);
      else if (options.estimate || options.dryRun) printEstimate(reports, !!options.dryRun);
      else printTranslated(reports);
      if (reports.some(({rejected}) => rejected.length)) process.exitCode = 1;
    });

  const localize = withTranslateFlags(
    cli.command('localize', 'Translate, shorten what does not fit, and render'),
  )
    .option('--no-render', 'Stop before rendering')
    .option('--project <names>', 'Only these projects')
    .option(
      '--out <path>',
      'As for render, like --format, --quality, --loudness, --fps, --scale and --workers',
    );
  for (const name of ['format', 'quality', 'loudness', 'fps', 'scale', 'workers'])
    localize.option(`--${name} <value>`, 'As for render');
  withRunFlags(localize).action(async (flags: Flags) => {
    const options = {...parseFlags(localizeSchema, flags), json: !!flags.json};
    const {localizeProject} = await import('../localize/localize.js');
    const result = await withProgress(flags, listeners => localizeProject(options, listeners));
    if (flags.json) printJson(result);
    else printLocalized(result);
    const isLeft = result.locales.some(
      ({rejected, findings, failures, videos}) =>
        rejected.length + findings.length + failures.length || videos.some(({ok}) => !ok),
    );
    if (isLeft) process.exitCode = 1;
  });
}

function withTranslateFlags(command: Command): Command {
  return command
    .option('--locale <locales>', 'A list such as de,es,ja (default: all that have a dictionary)')
    .option('--force', "Replace a person's texts too, where their source has changed");
}

function withProgress<T>(flags: Flags, work: (listeners: Listeners) => Promise<T>): Promise<T> {
  takeOverProcess(flags);
  const progress = new Progress();
  return work({warn: progress.warnOnce, onProgress: progress.update.bind(progress)}).finally(() =>
    progress.end(),
  );
}

function printEstimate(reports: TranslateReport[], listsKeys: boolean): void {
  for (const {locale, keys, characters} of reports) {
    console.log(
      `${locale}: ${describeCount(keys.length, 'text')}, ${describeCount(characters, 'character')}`,
    );
    for (const key of listsKeys ? keys : []) console.log(`  ${key}`);
  }
  printProblems(reports);
  console.log('Nothing was sent.');
}

function printTranslated(reports: TranslateReport[]): void {
  printProblems(reports);
  for (const {locale, translated, rejected} of reports)
    console.log(
      `${locale}: ${describeCount(translated, 'text')} translated${rejected.length ? `, ${rejected.length} left out` : ''}.`,
    );
}

function printProblems(reports: TranslateReport[]): void {
  for (const {locale, rejected, stale} of reports) {
    for (const {key, problem} of rejected)
      console.log(
        `${locale}: "${key}" is left out. ${problem} Write it yourself, or try another engine.`,
      );
    for (const key of stale)
      console.log(
        `${locale}: "${key}" is stale: a person wrote it, and its source has changed. Edit it, or replace it with --force.`,
      );
  }
}

function printLocalized({locales, report}: Localized): void {
  printProblems(locales);
  for (const {locale, findings, failures, videos} of locales) {
    for (const {code, message} of findings) console.log(`${locale}: ${code}: ${message}`);
    for (const message of new Set([
      ...failures,
      ...videos.flatMap(video => (video.ok ? [] : video.error.message)),
    ]))
      console.log(`${locale} failed: ${message}`);
  }
  const rows = locales.map(({locale, translated, shortened, findings, videos}) => [
    locale,
    ...[translated, shortened.length, findings.length].map(String),
    videos.flatMap(video => (video.ok ? video.path : [])).join(', ') || '-',
  ]);
  console.log(
    formatTable([['Locale', 'Translated', 'Shortened', 'Findings', 'File'], ...rows]).join('\n'),
  );
  if (report) console.log(`The report is ${report}.`);
}
