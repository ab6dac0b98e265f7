#!/usr/bin/env node
import {VERSION} from '../version.js';
import {allowChangeOfDirectory} from '../workspace/working-directory.js';
import {addAlignCommand} from './align-command.js';
import {addCacheCommand} from './cache-command.js';
import {addCheckCommand} from './check-command.js';
import {addDoctorCommand} from './doctor-command.js';
import {addExportCommand} from './export-command.js';
import {addExtractCommand} from './extract-command.js';
import {describeFailure} from './failure.js';
import {createCli} from './help.js';
import {addImportCommand} from './import-command.js';
import {addInitCommand} from './init-command.js';
import {addLocalizeCommands} from './localize-commands.js';
import {addPinCommand} from './pin-command.js';
import {addRenderCommand} from './render-command.js';
import {withNegativeValues} from './run-flags.js';
import {addReviewCommand} from './review-command.js';
import {addStillCommand} from './still-command.js';
import {addSyncCommand} from './sync-command.js';
import {addTranscribeCommand} from './transcribe-command.js';
import {addWorkerCommand} from './worker-command.js';

// Motion Canvas's plugin is what requires Vite that way, and users can do nothing about it.
process.env.VITE_CJS_IGNORE_WARNING ??= 'true';
allowChangeOfDirectory();
// A reader such as `head` may leave before a command is done.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const cli = createCli({
  Start: [
    [addInitCommand, 'init', 'init my-video', 'init --dry-run'],
    [addDoctorCommand, 'doctor', 'doctor --json'],
  ],
  'Make videos': [
    [addRenderCommand, 'render --locale all', 'render --scene intro --format gif'],
    [addStillCommand, 'still --at 12.5', 'still --sheet'],
    [addWorkerCommand, 'worker --queue redis://localhost:6379'],
  ],
  Translate: [
    [addExtractCommand, 'extract --write'],
    [addLocalizeCommands, 'translate --locale de,es --estimate', 'localize --locale de,es'],
    [addExportCommand, 'export --format xliff --locale de,ja'],
    [addImportCommand, 'import translations/de.xlf'],
    [addCheckCommand, 'check --allow-unused'],
    [addReviewCommand, 'review --locale de'],
  ],
  'Subtitle or dub a recorded voice': [
    [addAlignCommand, 'align script.md', 'align --locale de --audio de.wav'],
    [addTranscribeCommand, 'transcribe --provider whisper'],
  ],
  'Keep media for offline use': [
    [addSyncCommand, 'sync', 'sync --estimate'],
    [addCacheCommand, 'cache list', 'cache remove https://example.com/logo.png'],
    [addPinCommand, 'pin https://cdn.example.com'],
  ],
}).version(VERSION);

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
