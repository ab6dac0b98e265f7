import {execFile} from 'node:child_process';
import type {Project} from './project.js';

/** Runs a command in a project and gives its output. A failure carries all that it printed. */
export function run(
  {root}: Pick<Project, 'root'>,
  command: string,
  args: string[],
  env: NodeJS.ProcessEnv = {},
): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(command, args, {cwd: root, env: {...process.env, ...env}}, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}
