// node scripts/run.js [--browser] <command> [arguments]
// Installs and builds what is missing, then runs the command. --browser also sets CHROME_PATH.
import {ensureBrowser} from './browser.js';
import {fail, handOver} from './exec.js';
import {setUp} from './setup.js';

const needsBrowser = process.argv[2] === '--browser';
const [command, ...args] = process.argv.slice(needsBrowser ? 3 : 2);
if (!command) fail('Usage: node scripts/run.js [--browser] <command> [arguments]');

setUp();
if (needsBrowser) process.env.CHROME_PATH = await ensureBrowser();
handOver(command, args);
