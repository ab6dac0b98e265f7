import type {LaunchOptions} from '@playwright/test';

/** `scripts/run.js --browser` sets CHROME_PATH. */
export const launchOptions: LaunchOptions = {
  executablePath: process.env.CHROME_PATH,
  // The editor calls font and version hosts on start, and nothing may leave the machine.
  args: ['--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1 , EXCLUDE localhost'],
};
