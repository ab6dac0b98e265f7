// The packed package as others run it: on their Node, without root, and with their package manager.
import {execFile, type ExecFileOptions} from 'node:child_process';
import {chmodSync, cpSync, readdirSync, readFileSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import type {JobReport, Outcome} from '../support/cli.js';
import {run} from '../support/commands.js';
import {expectPixel, framesOf} from '../support/decode.js';
import {expect} from '../support/fixtures.js';
import {install, test, versionOf} from '../support/packed.js';
import {createProject, type Project} from '../support/project.js';
import {STARTER_PACKAGES} from '../support/starter.js';
import {startDevServer} from '../support/vite.js';

const NOBODY = 65534;
const CLI = 'node_modules/motion-backlot/dist/plugin/cli/main.js';

// The square is green only if the dictionary was read.
const FILES = {
  'package.json': '{"private": true}',
  'tsconfig.json': '{"extends": "@motion-canvas/2d/tsconfig.project.json", "include": ["src"]}',
  'vite.config.ts': `import motionCanvas from '@motion-canvas/vite-plugin';
    import {backlot} from 'motion-backlot/vite';
    export default {plugins: [motionCanvas(), backlot()]};`,
  'locales/en.yaml': 'colour: "#00ff00"',
  'src/project.meta': '{"version": 0, "shared": {"size": {"x": 160, "y": 90}}}',
  'src/project.ts': `import {makeProject} from '@motion-canvas/core';
    import scene from './scenes/сцена 1?scene';
    export default makeProject({scenes: [scene]});`,
  'src/scenes/сцена 1.tsx': `import {makeScene2D, Rect} from '@motion-canvas/2d';
    import {waitFor} from '@motion-canvas/core';
    export default makeScene2D(function* (view) {
      view.add(<Rect size={60} fill="<< colour | translate >>" />);
      yield* waitFor(0.1);
    });`,
};

// Installs are slow while npm's cache is empty.
test.describe.configure({mode: 'parallel', timeout: 300_000});

function nodeFolder(version: number): string {
  const folder = process.env[`BACKLOT_NODE_${version}`];
  if (!folder) throw new Error('Run this through "scripts/run.js --nodes".');
  return folder;
}

function outcomeOf(command: string, args: string[], options: ExecFileOptions): Promise<Outcome> {
  return new Promise(resolve => {
    const child = execFile(command, args, {...options, encoding: 'utf8'}, (_, stdout, stderr) =>
      resolve({code: child.exitCode, stdout, stderr}),
    );
  });
}

function expectSquare(project: Project, {code, stdout, stderr}: Outcome): void {
  expect(code, stdout + stderr).toBe(0);
  const [job] = JSON.parse(stdout) as JobReport[];
  expect(job).toMatchObject({ok: true, reused: 0, findings: []});
  expectPixel(framesOf(project.path(job!.path)).at(-1)!, [0, 0], '#00ff00');
}

test('a user who is not root renders on Node 22 and 24, in a folder with any letters', async ({
  own,
  tarball,
}) => {
  // Notes each start. With NO_SANDBOX, the browser finds none that it can use, as in a container.
  const browser = `#!/bin/sh
    case "$*" in *--no-sandbox*) kind=plain;; *) kind=sandboxed;; esac
    echo "$kind as $(id -u)" >> "$HOME/starts"
    exec "${process.env.CHROME_PATH}" "$@" \${NO_SANDBOX:+--disable-namespace-sandbox --disable-setuid-sandbox}`;
  const home = own(createProject({browser, starts: '', 'врем 1/.keep': ''}, tmpdir()));
  const project = createProject(FILES, home.path('Мои видео 動画'));
  await install(project, [...STARTER_PACKAGES, 'vite@5', tarball]);
  chmodSync(home.path('browser'), 0o755);
  // The checkout may lie where only root can read.
  for (const version of [22, 24]) {
    cpSync(nodeFolder(version), home.path(`node-${version}`), {
      recursive: true,
      verbatimSymlinks: true,
      filter: path =>
        !/^\/(include|share|lib\/node_modules)$/.test(path.slice(nodeFolder(version).length)),
    });
  }
  const isRoot = process.getuid!() === 0;
  const uid = isRoot ? NOBODY : process.getuid!();
  if (isRoot) await run(home, 'chown', ['-R', `${NOBODY}:${NOBODY}`, '.']);

  const env = {
    PATH: process.env.PATH,
    HOME: home.root,
    TMPDIR: home.path('врем 1'),
    CHROME_PATH: home.path('browser'),
  };
  const asUser = (command: string, args: string[], more = {}) =>
    outcomeOf(command, args, {
      cwd: project.root,
      env: {...env, ...more},
      ...(isRoot && {uid, gid: uid}),
    });
  async function startsOfRender(version: number, more = {}): Promise<string[]> {
    const node = home.path(`node-${version}/bin/node`);
    expect((await asUser(node, ['--version'])).stdout).toMatch(`v${version}.`);
    home.write({starts: ''});
    for (const folder of ['output', 'node_modules/.cache'])
      rmSync(project.path(folder), {recursive: true, force: true});
    expectSquare(project, await asUser(node, [CLI, 'render', '--json'], more));
    expect(readdirSync(env.TMPDIR).filter(name => name.startsWith('backlot'))).toEqual([]);
    return readFileSync(home.path('starts'), 'utf8').trim().split('\n');
  }

  const probe = await asUser(process.env.CHROME_PATH!, [
    ...['--headless', '--dump-dom', '--host-resolver-rules=MAP * ~NOTFOUND', 'about:blank'],
  ]);
  const withFallback = [`sandboxed as ${uid}`, `plain as ${uid}`];
  const expected = probe.code === 0 ? [`sandboxed as ${uid}`] : withFallback;
  test.info().annotations.push({type: 'sandbox', description: expected.join(', then ')});
  for (const version of [22, 24]) expect(await startsOfRender(version)).toEqual(expected);
  expect(await startsOfRender(24, {NO_SANDBOX: '1'})).toEqual(withFallback);
});

test("Yarn's Plug'n'Play renders, and says what does not work under it", async ({own, tarball}) => {
  const tools = own(createProject({'package.json': '{"private": true}'}, tmpdir()));
  await install(tools, ['@yarnpkg/cli-dist@4']);
  const project = own(createProject({...FILES, 'yarn.lock': ''}, tmpdir()));
  const env = {
    ...process.env,
    YARN_NPM_REGISTRY_SERVER: (await run(tools, 'npm', ['config', 'get', 'registry'])).trim(),
    YARN_GLOBAL_FOLDER: tools.path('yarn'),
    // Each of these would call a host that is no registry.
    YARN_ENABLE_TELEMETRY: '0',
    YARN_TS_ENABLE_AUTO_TYPES: '0',
    YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
  };
  const yarn = (node: string, ...args: string[]) =>
    outcomeOf(node, [tools.path('node_modules/@yarnpkg/cli-dist/bin/yarn.js'), ...args], {
      cwd: project.root,
      env,
    });
  const [node20, node24] = [20, 24].map(version => join(nodeFolder(version), 'bin/node'));
  const packages = [...STARTER_PACKAGES.slice(0, -1), 'vite@5', `motion-backlot@file:${tarball}`];
  expect(await yarn(node24!, 'add', ...packages)).toMatchObject({code: 0});
  expect(readdirSync(project.root)).toContain('.pnp.cjs');

  expectSquare(project, await yarn(node24!, 'motion-backlot', 'render', '--json'));

  project.write({
    'serve.mjs': `import {createServer} from 'vite';
      await (await createServer({optimizeDeps: {disabled: true}})).close();`,
  });
  expect((await yarn(node24!, 'node', 'serve.mjs')).stderr).toMatch(
    /editor cannot open under Yarn's Plug'n'Play.*nodeLinker: node-modules/,
  );

  // A CommonJS config fails as it loads us, and an ES module when we load a library.
  const onNode20 = /Plug'n'Play on Node 20.*Node 22 or 24.*nodeLinker: node-modules/;
  expect((await yarn(node20!, 'motion-backlot', 'check')).stderr).toMatch(onNode20);
  project.write({
    'esm.config.mts': FILES['vite.config.ts'].replace('Canvas()', 'Canvas.default()'),
  });
  const {stderr} = await yarn(node20!, 'motion-backlot', 'render', '--config', 'esm.config.mts');
  expect(stderr).toMatch(onNode20);
});

test('an install leaves an older Motion Canvas as it is locked, and a run says what is needed', async ({
  own,
  page,
  tarball,
}) => {
  const project = own(createProject(FILES, tmpdir()));
  const names = ['core', '2d', 'ui', 'vite-plugin'].map(name => `@motion-canvas/${name}`);
  // Saved as ^3.11.0, which allows a raise. Later versions of chroma-js break 3.11 by themselves.
  await install(project, [...names.map(name => `${name}@3.11.0`), 'chroma-js@2.4.2', 'vite@4']);
  expect(readFileSync(project.path('package.json'), 'utf8')).toContain('"^3.11.0"');
  await install(project, [tarball]);
  expect(names.map(name => versionOf(project, name))).toEqual(names.map(() => '3.11.0'));

  const needed = /core 3\.11\.0.*need Motion Canvas 3\.17.*internals.*npm install @motion-canvas/;
  const outcome = await outcomeOf(process.execPath, [CLI, 'render', '--json'], {cwd: project.root});
  expect(outcome.code).toBe(1);
  expect((JSON.parse(outcome.stdout) as JobReport[])[0]!.error!.message).toMatch(needed);

  const server = own(await startDevServer(project));
  await page.goto(server.url);
  await expect(page.getByTitle('Video Settings')).toBeVisible();
  expect(server.output()).toMatch(needed);
  expect(server.output()).not.toMatch(/failed to|error/i);
});
