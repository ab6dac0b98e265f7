import {existsSync, readFileSync, realpathSync} from 'node:fs';
import {join, relative, resolve} from 'node:path';
import {expect, test} from 'vitest';
import {runCli, viteConfig} from '../testing/process.js';
import {tempFolder} from '../testing/temp-folder.js';
import {inFolder} from './working-directory.js';
import {findWorkspace} from './workspace.js';

const plugin = JSON.stringify(resolve('node_modules/@motion-canvas/vite-plugin/lib/index.js'));
const config = (project = './src/project.ts', more = '') =>
  `module.exports = {${more} plugins: [require('module').createRequire(__filename)(${plugin}).default({project: '${project}'})]};`;
const PACKAGE = '{"name": "a"}';

test.each([
  [
    'its package',
    {'v/package.json': PACKAGE, 'v/c.cjs': config(), 'v/src/project.ts': '', 'src/project.ts': ''},
    '.',
    'v/c.cjs',
    'v',
  ],
  [
    'its package, from config/',
    {'v/package.json': PACKAGE, 'v/config/c.cjs': config('./src/*.ts'), 'v/src/a.ts': ''},
    '.',
    'v/config/c.cjs',
    'v',
  ],
  ['its package, from inside', {'c.cjs': config(), 'src/project.ts': ''}, 'src', '../c.cjs', ''],
  [
    'its folder, with no package.json',
    {'v/c.cjs': config(), 'v/src/project.ts': ''},
    '.',
    'v/c.cjs',
    'v',
  ],
  [
    'the project above config/',
    {'config/c.cjs': config(), 'src/project.ts': ''},
    '.',
    'config/c.cjs',
    '',
  ],
  [
    'the same, with no Motion Canvas',
    {'config/c.cjs': 'module.exports = {}', 'config/package.json': '{"type": "commonjs"}'},
    '.',
    'config/c.cjs',
    '',
  ],
  [
    'the package that shares it',
    {'c.cjs': config(), 'v/package.json': PACKAGE, 'v/src/project.ts': ''},
    'v',
    '../c.cjs',
    'v',
  ],
  [
    'the top, if its paths start there',
    {
      'v/package.json': PACKAGE,
      'v/c.cjs': config('./v/src/project.ts', 'root: __dirname,'),
      'v/src/project.ts': '',
    },
    '.',
    'v/c.cjs',
    '',
  ],
])('a config is read from %s', async (_, files, start, config, expected) => {
  const top = realpathSync(tempFolder({'package.json': PACKAGE, ...files}));
  const {folder} = await findWorkspace({root: join(top, start), config});
  expect(relative(top, folder)).toBe(expected);
});

test('a wrong root or config is named', async () => {
  const root = tempFolder();
  await expect(findWorkspace({root: join(root, 'no')})).rejects.toThrow('not a folder');
  await expect(findWorkspace({root, config: 'no.ts'})).rejects.toThrow(
    'There is no Vite config at',
  );
});

test('the rest of the process keeps its working directory while configs load', async () => {
  const [before, cwd] = [process.cwd(), process.cwd];
  const folders = [tempFolder(), tempFolder()];
  const loading = folders.map(folder =>
    inFolder(folder, () => Promise.resolve().then(() => resolve())),
  );
  expect(process.cwd()).toBe(before);
  expect(await Promise.all(loading)).toEqual(folders);
  expect(process.cwd).toBe(cwd);
});

test('from the top of a monorepo, commands work in the package and take typed paths from the top', async () => {
  const scene = `import {Txt} from '@motion-canvas/2d'; <Txt text="Hello" />`;
  const top = tempFolder({
    'package.json': PACKAGE,
    'app/page.tsx': scene,
    'video/package.json': PACKAGE,
    'video/vite.config.mjs': `import {statSync} from 'node:fs'; statSync('src/a.tsx');\n${viteConfig({})['vite.config.mjs']}`,
    'video/src/a.tsx': scene,
  });
  const run = (...args) => runCli(top, ...args, '--config', 'video/vite.config.mjs');
  expect(await run('extract', 'video/src', '--write')).toMatchObject({code: 0});
  expect(readFileSync(join(top, 'video/locales/en.yaml'), 'utf8')).toContain('Hello');
  expect(await run('export', '--locale', 'de', '--out', 'sent')).toMatchObject({code: 0});
  expect(['locales', 'sent/de.xlf'].map(name => existsSync(join(top, name)))).toEqual([
    false,
    true,
  ]);
});
