import type {CAC} from 'cac';
import {describeCount} from '../../runtime/units.js';
import {narratedKeys} from '../narration/narrated-keys.js';
import {checkTranslations} from '../translate/check.js';
import {loadProject, sourcesOf, type GlobalFlags} from '../loaded-project.js';
import {formatTable} from './table.js';

interface CheckFlags extends GlobalFlags {
  json?: boolean;
  /** cac takes the word after a flag with a dash in its name for that flag's value. */
  allowUnused?: boolean | string;
}

export function addCheckCommand(cli: CAC): void {
  cli
    .command(
      'check [...paths]',
      'Find missing keys, unused keys, stale texts and mismatched placeholders',
    )
    .option('--allow-unused', 'List unused keys, but do not fail on them')
    .option('--json', 'Print JSON')
    .action(async (rest: string[], flags: CheckFlags) => {
      const paths = typeof flags.allowUnused === 'string' ? [flags.allowUnused, ...rest] : rest;
      const project = await loadProject(flags);
      const {dictionaries} = project.context;
      const findings = checkTranslations(dictionaries, sourcesOf(project, paths), () =>
        narratedKeys(dictionaries, project.projectPaths),
      );
      const faults = findings.filter(
        ({kind, warning}) => !warning && !(flags.allowUnused && kind === 'unused'),
      );
      const warnings = findings.filter(({warning}) => warning);
      const lines = formatTable(
        findings.map(({locale = '', kind, message, warning}) => [
          locale,
          warning ? `${kind} (warning)` : kind,
          message,
        ]),
      );
      const counts = [
        `${describeCount(dictionaries.locales.length, 'locale')} checked`,
        describeCount(faults.length, 'fault'),
        ...(warnings.length ? [describeCount(warnings.length, 'warning')] : []),
      ];
      const summary = `${counts.join(', ')}.`;
      console.log(flags.json ? JSON.stringify(findings, null, 2) : [...lines, summary].join('\n'));
      if (faults.length) process.exitCode = 1;
    });
}
