// How each system starts and ends a browser's processes.
import {win32} from 'node:path';

/** Either a command to run, or the id to send SIGKILL to. */
export type Ending = {command: string; args: string[]} | {target: number};

/** What to try in turn, until one succeeds, to end a process with all that it has started. */
export function endingsOf(
  pid: number,
  platform: NodeJS.Platform,
  env: NodeJS.ProcessEnv,
): Ending[] {
  // It leads a process group.
  if (platform !== 'win32') return [{target: -pid}];
  // By its full path, since Windows would look in the working folder first.
  const command = win32.join(env.SYSTEMROOT ?? 'C:\\Windows', 'System32/taskkill.exe');
  return [{command, args: ['/pid', String(pid), '/t', '/f']}, {target: pid}];
}

/**
 * The flags of each try at starting. The sandbox cannot run as root, nor where the system withholds
 * user namespaces, as many containers and Ubuntu's AppArmor do.
 */
export function sandboxTries(uid: number | undefined): string[][] {
  return uid === 0 ? [['--no-sandbox']] : [[], ['--no-sandbox']];
}

/**
 * Some editors and terminals on Windows pass on `__COMPAT_LAYER`. Edge then starts itself again
 * without it and exits, and the second process has neither our pipes nor an id that we know.
 */
export function browserEnvironment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return Object.fromEntries(
    Object.entries(env).filter(([name]) => name.toUpperCase() !== '__COMPAT_LAYER'),
  );
}
