#!/usr/bin/env node
import {cac} from 'cac';
import {VERSION} from '../version.js';
import {allowChangeOfDirectory} from '../workspace/working-directory.js';
import {addAlignCommand} from './align-command.js';
import {addCacheCommand} from './cache-command.js';
import {addCheckCommand} from './check-command.js';
import {addExportCommand} from './export-command.js';
import {addExtractCommand} from './extract-command.js';
import {describeFailure} from './failure.js';
import {addImportCommand} from './import-command.js';
import {addLocalizeCommands} from './localize-commands.js';
import {addPinCommand} from './pin-command.js';
import {addRenderCommand} from './render-command.js';
import {withNegativeValues} from './run-flags.js';
import {addReviewCommand} from './review-command.js';
import {addSyncCommand} from './sync-command.js';
import {addTranscribeCommand} from './transcribe-command.js';
import {addWorkerCommand} from './worker-command.js';

// Motion Canvas's plugin is what requires Vite that way, and users can do nothing about it.
process.env.VITE_CJS_IGNORE_WARNING ??= 'true';
allowChangeOfDirectory();

const cli = cac('motion-backlot');
cli.option('-c, --config <file>', 'The Vite config to read');
addRenderCommand(cli);
addWorkerCommand(cli);
addSyncCommand(cli);
addReviewCommand(cli);
addCacheCommand(cli);
addCheckCommand(cli);
addExtractCommand(cli);
addAlignCommand(cli);
addTranscribeCommand(cli);
addExportCommand(cli);
addImportCommand(cli);
addLocalizeCommands(cli);
addPinCommand(cli);
cli.help().version(VERSION);

try {
  const {args, options} = cli.parse(withNegativeValues(process.argv), {run: false});
  if (cli.matchedCommand) {
    await cli.runMatchedCommand();
  } else if (!options.help && !options.version) {
    if (args[0]) console.error(`There is no command "${args[0]}".`);
    cli.outputHelp();
    process.exitCode = 1;
  }
} catch (error) {
  console.error(describeFailure(error, cli.matchedCommandName));
  // A signal may have set its own.
  process.exitCode ||= 1;
}
