import {resolve} from 'node:path';
import type {CAC, Command} from 'cac';
import * as v from 'valibot';
import {backlotError} from '../../runtime/errors.js';
import {nonEmptyText} from '../validation.js';
import {parseFlags, takeOverProcess, type Flags} from './run-flags.js';
import type {TakeCommand} from './takes.js';

const text = v.optional(nonEmptyText);
export const takeSchema = v.strictObject({project: text, audio: text});

export function withTakeFlags(command: Command): Command {
  return command
    .option('--audio <file>', "The recording (default: the last one named, or the project's track)")
    .option('--project <name>', 'The project, if the config has several')
    .option('--offline', 'Never touch the network')
    .option('--dry-run', 'List the lines with their times, and write nothing')
    .option('--json', 'Print JSON');
}

export function addAlignCommand(cli: CAC): void {
  const command = cli
    .command(
      'align [script]',
      'Find when each line of a script is spoken, or take lines from captions',
    )
    .option('--locale <locale>', "For a voice actor's recording of that locale's lines");
  withTakeFlags(command).action(async (named: string | undefined, flags: Flags) => {
    // cac takes the word after a flag with a dash in its name for that flag's value.
    const script = typeof flags.dryRun === 'string' ? flags.dryRun : named;
    const options = parseFlags(v.strictObject({...takeSchema.entries, locale: text}), flags);
    takeOverProcess(flags);
    const {TakeCommand} = await import('./takes.js');
    await align(await TakeCommand.open(options, flags), script && String(script));
  });
}

async function align(command: TakeCommand, scriptPath?: string): Promise<void> {
  const {target, offset, progress} = command;
  const {dictionaries, locale} = target;
  const [{readScript}, {currentLines}, {findTake, takeOfCaptions}, {openReferenceVoice}] =
    await Promise.all([
      import('../align/script/read-script.js'),
      import('../align/save-take.js'),
      import('../align/take.js'),
      import('../align/reference-voice.js'),
    ]);
  if (scriptPath && !command.isOriginal)
    throw backlotError(
      'ERR_INVALID_OPTION',
      `The lines in "${locale}" come from its dictionary, so leave ${scriptPath} out.`,
    );
  const script = scriptPath
    ? readScript(resolve(scriptPath), scriptPath, locale, progress.warnOnce)
    : undefined;
  if (script?.timed) return command.finish(takeOfCaptions(script.timed, scriptPath!, offset));

  const lines = script ? undefined : currentLines(target);
  const texts = script?.texts ?? lines!.map(({text}) => text);
  const read = await openReferenceVoice(dictionaries.root, locale, texts);
  const onProgress = command.showProgress('Aligning');
  const take = await findTake(await command.readRecording(), texts, {locale, read, onProgress});
  command.finish(
    take,
    lines?.map(({key}) => key),
  );
}
