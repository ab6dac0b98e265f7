import {cpSync, readFileSync, symlinkSync} from 'node:fs';
import {join, resolve} from 'node:path';
import {expect, test} from 'vitest';
import {run, runCli} from '../testing/process.js';
import {tempFolder} from '../testing/temp-folder.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/** A folder whose Vite config calls Motion Canvas's plugin, which resolves to the checkout's. */
function withMotionCanvas(call: string) {
  const root = tempFolder({
    'vite.config.mjs': `import motionCanvas from '@motion-canvas/vite-plugin';
      import {backlot} from ${JSON.stringify(resolve('dist/plugin/vite.js'))};
      export default {cacheDir: '.vite', plugins: [${call}, backlot()]};`,
  });
  symlinkSync(resolve('node_modules'), join(root, 'node_modules'), 'junction');
  return root;
}

test('--version', async () => {
  expect(await runCli(tempFolder(), '--version')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`motion-backlot/${manifest.version} `),
  });
});

test('a bare "cache" leads to its actions', async () => {
  expect((await runCli(tempFolder(), 'cache')).stderr).toContain('<list|verify|clear>');
});

test('a config that misses .default says so', async () => {
  const {code, stderr} = await runCli(withMotionCanvas('motionCanvas()'), 'render');
  expect([code, stderr]).toEqual([1, expect.stringContaining('write motionCanvas.default()')]);
});

test('a missing project file is named', async () => {
  const {code, stderr} = await runCli(withMotionCanvas('motionCanvas.default()'), 'render');
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/^ERR_RENDER: src.project\.ts does not exist\. .*makeProject/),
  ]);
});

test('with no Vite, it says what to install', async () => {
  const root = tempFolder({'package.json': JSON.stringify(manifest), 'node_modules/.keep': ''});
  cpSync('dist', join(root, 'dist'), {recursive: true});
  for (const name of Object.keys(manifest.dependencies).filter(name => !name.startsWith('@')))
    symlinkSync(resolve('node_modules', name), join(root, 'node_modules', name), 'junction');
  const {code, stderr} = await run(process.execPath, ['dist/plugin/cli/main.js', 'render'], {
    cwd: root,
  });
  expect([code, stderr]).toEqual([1, expect.stringContaining('npm install vite@5')]);
});
