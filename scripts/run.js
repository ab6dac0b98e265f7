// node scripts/run.js [--browser] [--nodes] [--models] [--human-speech] [--<program>]… <command> [arguments]
// Installs and builds what is missing, then runs the command. --browser also sets CHROME_PATH,
// and --nodes sets BACKLOT_NODE_22 and its like to the folders of other versions of Node.
// --human-speech sets BACKLOT_HUMAN_SPEECH to a folder of recordings.
import {ensureBrowser} from './browser.js';
import {fail, handOver} from './exec.js';
import {ensureModels} from './models.js';
import {ensureHumanSpeech, ensureNode, ensureProgram, NODE_VERSIONS, PROGRAMS} from './programs.js';
import {setUp} from './setup.js';

const flags = ['browser', 'nodes', 'models', 'human-speech', ...Object.keys(PROGRAMS)].map(
  name => `--${name}`,
);
const line = process.argv.slice(2);
const commandAt = line.findIndex(word => !flags.includes(word));
const [command, ...args] = commandAt < 0 ? [] : line.slice(commandAt);
if (!command) fail(`Usage: node scripts/run.js [${flags.join('] [')}] <command> [arguments]`);

setUp();
for (const flag of line.slice(0, commandAt)) {
  if (flag === '--browser') process.env.CHROME_PATH = await ensureBrowser();
  else if (flag === '--models') Object.assign(process.env, await ensureModels());
  else if (flag === '--human-speech') process.env.BACKLOT_HUMAN_SPEECH = ensureHumanSpeech();
  else if (flag === '--nodes')
    for (const version of NODE_VERSIONS)
      process.env[`BACKLOT_NODE_${version}`] = ensureNode(version);
  else ensureProgram(flag.slice(2));
}
handOver(command, args);
