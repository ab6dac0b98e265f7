import {relative} from 'node:path';
import type {CAC} from 'cac';
import {replaceFiles} from '../files/editable-file.js';
import {changedLines} from '../init/changed-lines.js';
import type {Change} from '../init/draft.js';
import type {InitPlan} from '../init/plan.js';

interface InitFlags {
  config?: string | number;
  /** cac takes the word after a flag with a dash in its name for that flag's value. */
  dryRun?: boolean | string | number;
}

export function addInitCommand(cli: CAC): void {
  cli
    .command('init [folder]', 'Set up a Motion Canvas project, or start one in an empty folder')
    .option('--dry-run', 'Show the changes, and write nothing')
    .action(async (named: string | undefined, flags: InitFlags) => {
      const dryRun = flags.dryRun !== undefined && flags.dryRun !== false;
      const folder =
        typeof flags.dryRun === 'boolean' ? named : (flags.dryRun?.toString() ?? named);
      const {planInit} = await import('../init/plan.js');
      const plan = await planInit({folder, config: flags.config?.toString(), dryRun});
      if (!dryRun)
        replaceFiles(plan.changes.map(({file, text}) => ({...file, bytes: file.encode(text)})));

      const paragraphs = [
        plan.changes.flatMap(change => describeChange(change, dryRun)),
        [...describeConfig(plan, dryRun), ...plan.notes],
        dryRun ? ['Nothing was written. Run this without --dry-run to do so.'] : nextSteps(plan),
      ];
      console.log(
        paragraphs
          .map(lines => lines.join('\n'))
          .filter(Boolean)
          .join('\n\n'),
      );
      if (plan.config?.state === 'manual') process.exitCode = 1;
    });
}

function describeChange({file, text}: Change, dryRun: boolean): string[] {
  if (!file.exists) return [`${dryRun ? 'Would create' : 'Created'} ${file.name}`];
  const lines = changedLines(file.text, text).map(line => `  ${line}`);
  return [`${dryRun ? 'Would change' : 'Changed'} ${file.name}`, ...lines];
}

function describeConfig({config, changes}: InitPlan, dryRun: boolean): string[] {
  if (!config) return [];
  if (config.state === 'present')
    return [`${config.name} has the plugin already.${changes.length ? '' : ' Nothing to change.'}`];
  if (config.state === 'edited') {
    if (config.isLoaded) return [`Vite loads the edited ${config.name}, with the plugin in it.`];
    return dryRun
      ? []
      : [`Vite could not load ${config.name} before the edit, so only its syntax was checked.`];
  }
  const {importLine, call} = config.lines;
  return [
    `${config.name} was left as it is, since ${config.reason}.`,
    ...(importLine ? ['Add this at its top:', `  ${importLine}`] : []),
    'Add this to its plugins:',
    `  ${call}`,
  ];
}

function nextSteps({folder, config, commands}: InitPlan): string[] {
  const path = relative('.', folder);
  const steps = [
    path && `cd ${/^[\w./\\-]+$/.test(path) ? path : `"${path}"`}`,
    commands.install,
    config && commands.sync,
    commands.render,
  ].filter(Boolean);
  const outcome = config
    ? 'The sync downloads what the scenes load, and the render writes the videos to output/.'
    : 'That writes output/project.en.mp4 and project.de.mp4. The "start" script opens the editor.';
  return [
    'Next, run:',
    ...steps.map(step => `  ${step}`),
    outcome,
    'If something fails, "npx motion-backlot doctor" says why.',
  ];
}
