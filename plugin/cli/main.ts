#!/usr/bin/env node
import {cac} from 'cac';
import {isBacklotError, messageOf} from '../../runtime/errors.js';
import {addCacheCommand} from './cache-command.js';
import {addCheckCommand} from './check-command.js';
import {addPinCommand} from './pin-command.js';
import {addRenderCommand} from './render-command.js';
import {addSyncCommand} from './sync-command.js';

const cli = cac('motion-backlot');
cli.option('-c, --config <file>', 'The Vite config to read');
addRenderCommand(cli);
addSyncCommand(cli);
addCacheCommand(cli);
addCheckCommand(cli);
addPinCommand(cli);
cli.help();

try {
  const {args, options} = cli.parse(process.argv, {run: false});
  if (cli.matchedCommand) {
    await cli.runMatchedCommand();
  } else if (!options.help) {
    if (args[0]) console.error(`There is no command "${args[0]}".`);
    cli.outputHelp();
    process.exitCode = 1;
  }
} catch (error) {
  console.error(isBacklotError(error) ? `${error.code}: ${error.message}` : messageOf(error));
  process.exitCode = 1;
}
