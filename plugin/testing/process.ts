import {execFile} from 'node:child_process';
import {join} from 'node:path';
import {pathToFileURL} from 'node:url';

const dist = join(import.meta.dirname, '../../dist');

/** A built module's URL, as a string literal for a child process's script. */
export function built(path: string) {
  return JSON.stringify(pathToFileURL(join(dist, path)).href);
}

export function run(command: string, args: string[], options = {}) {
  let child!: ReturnType<typeof execFile>;
  const done = new Promise<{code: number; stdout: string; stderr: string}>(resolve => {
    child = execFile(command, args, options, (_error, stdout, stderr) =>
      resolve({code: child.exitCode!, stdout: String(stdout), stderr: String(stderr)}),
    );
  });
  return Object.assign(done, {child});
}

export function runScript(script: string, options = {}) {
  return run(process.execPath, ['--input-type=module', '-e', script], options);
}

export function runCli(cwd: string, ...args: string[]) {
  return run(process.execPath, [join(dist, 'plugin/cli/main.js'), ...args], {cwd});
}

export function viteConfig(options: unknown) {
  return {
    'vite.config.mjs': `import backlot from ${built('plugin/vite.js')};
      export default {plugins: [backlot(${JSON.stringify(options)})]};`,
  };
}
