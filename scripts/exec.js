import {spawn, spawnSync} from 'node:child_process';
import {constants} from 'node:os';
import {delimiter, join} from 'node:path';

export const ROOT = join(import.meta.dirname, '..');

/**
 * @param {string} command
 * @param {string[]} args
 * @returns {[string, string[], import('node:child_process').SpawnOptions]}
 */
function invocation(command, args) {
  // On Windows npm and the installed tools are .cmd files, which only a shell can start.
  const shell = process.platform === 'win32';
  const PATH = join(ROOT, 'node_modules', '.bin') + delimiter + process.env.PATH;
  return [
    command,
    shell ? args.map(arg => `"${arg}"`) : args,
    {cwd: ROOT, stdio: 'inherit', shell, env: {...process.env, PATH}},
  ];
}

/**
 * Runs a command in the repository's root and tells whether it succeeded.
 * @param {string} command
 * @param {string[]} args
 * @returns {boolean}
 */
export function succeeds(command, args) {
  return spawnSync(...invocation(command, args)).status === 0;
}

/**
 * Lets a command take this process's place: it gets our signals, and we end with its status.
 * @param {string} command
 * @param {string[]} args
 * @returns {void}
 */
export function handOver(command, args) {
  const child = spawn(...invocation(command, args));
  process.on('SIGINT', () => child.kill('SIGINT'));
  process.on('SIGTERM', () => child.kill('SIGTERM'));
  child.on('error', error => fail(`Could not start ${command}: ${error.message}`));
  child.on('exit', (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : code));
}

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(message);
  process.exit(1);
}
