import {join, resolve} from 'node:path';
import {pathToFileURL} from 'node:url';
import {expect, test} from 'vitest';
import type {Check} from '../doctor/check.js';
import {run, viteConfig} from '../testing/process.js';
import {tempFolder, type Files} from '../testing/temp-folder.js';

const SECRET = 'sk-0123456789';
const HOST_PLUGIN = pathToFileURL(resolve('node_modules/@motion-canvas/vite-plugin/lib/index.js'));

/** With no browser. */
function doctor(files: Files, ...flags: string[]) {
  const cwd = tempFolder(files);
  const env = {...process.env, CHROME_PATH: join(cwd, 'absent'), OPENAI_API_KEY: SECRET};
  return run(process.execPath, [resolve('dist/plugin/cli/main.js'), 'doctor', ...flags], {
    cwd,
    env,
  });
}

test.each<[Files, RegExp, RegExp]>([
  [{}, /no Vite config/, /init/],
  [{'vite.config.mjs': 'console.log("Hi"); export default {};'}, /no backlot\(\)/, /init/],
  [{'vite.config.mjs': 'export default {;'}, /vite\.config\.mjs:1/, /Mend/],
  [{'vite.config.mjs': 'import "absent"; export default {};'}, /absent/, /npm install/],
  [viteConfig({speech: {provider: 'openai', apiKey: `${SECRET}\né`}}), /speech\.apiKey/, /\w/],
  [
    {
      'vite.config.mjs': `import motionCanvas from '${HOST_PLUGIN}'; export default motionCanvas();`,
    },
    /not a function/,
    /motionCanvas\.default\(\)/,
  ],
])('with a broken config, the other checks still run: case %#', async (files, message, remedy) => {
  const {code, stdout, stderr} = await doctor(files, '--json');
  const {ok, checks} = JSON.parse(stdout) as {ok: boolean; checks: Check[]};
  expect([code, ok]).toEqual([1, false]);
  expect(Object.fromEntries(checks.map(check => [check.name, check]))).toMatchObject({
    Node: {status: 'ok'},
    Config: {
      status: 'failed',
      message: expect.stringMatching(message),
      remedy: expect.stringMatching(remedy),
    },
    Browser: {status: 'failed', remedy: expect.stringContaining('CHROME_PATH')},
    Keys: {status: 'skipped'},
    Disk: {message: expect.stringContaining('free')},
  });
  expect(stdout + stderr).not.toContain(SECRET);
});

test('each failed line is followed by its remedy, and no key is shown', async () => {
  const {stdout, stderr} = await doctor(viteConfig({speech: {provider: 'openai'}}));
  expect(stdout).toMatch(/\nok +Keys +There is a key/);
  expect(stdout).toMatch(/\nFAILED +Models +OpenAI.*\n +Name one in speech\.model\.\n/);
  expect(stdout).not.toMatch(/^(FAILED|warning).*\n\S/m);
  expect(stdout + stderr).not.toContain(SECRET);
});
