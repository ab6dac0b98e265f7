import {existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync} from 'node:fs';
import {join, resolve} from 'node:path';
import {expect, test} from 'vitest';
import {runCli, runScript} from '../testing/process.js';
import {tempFolder, type Files} from '../testing/temp-folder.js';

const HOST = `import motionCanvas from '@motion-canvas/vite-plugin';\n`;
const CONFIG = `${HOST}export default {plugins: [motionCanvas()]};\n`;
const LISTED = '{\n  "devDependencies": {\n    "motion-backlot": "^0.2.0"\n  }\n}\n';

function filesIn(root: string, folder = ''): Record<string, string> {
  return Object.fromEntries(
    readdirSync(join(root, folder), {withFileTypes: true}).flatMap(entry => {
      const name = folder + entry.name;
      if (name === 'node_modules') return [];
      if (entry.isDirectory()) return Object.entries(filesIn(root, `${name}/`));
      return [[name, readFileSync(join(root, name), 'latin1')]];
    }),
  );
}

function link(root: string, name: string, target = resolve('node_modules', name)) {
  mkdirSync(join(root, 'node_modules', name, '..'), {recursive: true});
  symlinkSync(target, join(root, 'node_modules', name), 'junction');
}

/** With Vite and Motion Canvas installed, and not us. */
function project(files: Files) {
  const root = tempFolder({'package.json': LISTED, 'src/project.ts': '', ...files});
  for (const name of ['vite', '@motion-canvas']) link(root, name);
  return root;
}

test('it shows what it adds to a project, and a dry run or a second run writes nothing', async () => {
  const root = project({
    'vite.config.ts': `\uFEFF${CONFIG.replaceAll('\n', '\r\n')}`,
    'package.json': LISTED.replace('{\n', '{\n  "scripts": {"render": "./render.sh"},\n'),
    '.gitignore': Buffer.from('# f\xfcr Git\nnode_modules', 'latin1'),
    'yarn.lock': '',
  });
  const before = filesIn(root);
  const dry = await runCli(root, 'init', '--dry-run');
  expect(dry.stdout).toContain('Would change vite.config.ts\n  - export default');
  expect(filesIn(root)).toEqual(before);

  const {code, stdout} = await runCli(root, 'init');
  const after = filesIn(root);
  expect([code, after]).toEqual([
    0,
    {
      ...before,
      'vite.config.ts': `\xef\xbb\xbf${HOST.trim()}\r\nimport {backlot} from 'motion-backlot/vite';\r\nexport default {plugins: [motionCanvas(), backlot({cache: {capture: true}})]};\r\n`,
      'package.json': before['package.json']!.replace(
        '.sh"',
        '.sh", "backlot:render": "motion-backlot render --locale all", "sync": "motion-backlot sync"',
      ),
      '.gitignore': '# f\xfcr Git\nnode_modules\noutput/\n.backlot/\n',
    },
  ]);
  expect(stdout).toContain('Changed .gitignore\n  + output/\n  + .backlot/\n');
  expect(stdout).toContain('Vite loads the edited vite.config.ts');
  expect(stdout).toContain('  yarn install\n  yarn run sync\n  yarn run backlot:render\n');

  expect((await runCli(root, 'init')).stdout).toContain('Nothing to change.');
  expect(filesIn(root)).toEqual(after);
});

test.each([
  ['vite.config.ts', CONFIG],
  ['vite.config.mts', CONFIG.replace('Canvas()', 'Canvas.default()')],
  [
    'vite.config.js',
    `const mc = require('@motion-canvas/vite-plugin');\nmodule.exports = () => ({plugins: mc.default()});`,
  ],
])('Vite loads the edited %s with capture on', async (name, text) => {
  const root = project({[name]: text});
  expect((await runCli(root, 'init')).stdout).toContain('Vite loads the edited');
  link(root, 'motion-backlot', resolve('.'));
  const script = `const {plugins} = await (await import('vite')).resolveConfig({}, 'serve');
    const ours = plugins.filter(({name}) => name === 'backlot');
    console.log(ours.map(({api}) => api.getContext().options.cache.capture).join());`;
  expect((await runScript(script, {cwd: root})).stdout).toBe('true\n');
});

test.each([
  ['has a syntax error: .* on line 2', `${HOST}export default {plugins: [motionCanvas(]};`],
  [
    'has no list',
    `${HOST}const wrap = plugins => ({plugins});\nexport default wrap(motionCanvas());`,
  ],
  ['exactly once', `${HOST}export default {plugins: [motionCanvas()].slice(0, 1)};`],
  ['exactly once', `${HOST}export default {plugins: [[motionCanvas()], [motionCanvas()]]};`],
  ['motion-canvas-cache', `import 'motion-canvas-cache/vite-plugin';\n${CONFIG}`],
])('where it cannot edit a config, it prints the lines to add: %s', async (reason, text) => {
  const root = project({'vite.config.ts': text});
  const {code, stdout} = await runCli(root, 'init');
  expect([code, stdout]).toEqual([1, expect.stringMatching(`left as it is, since .*${reason}`)]);
  expect(stdout).toMatch(
    /\n {2}import \{backlot\} from 'motion-backlot\/vite';\n.*\n {2}backlot\(\{cache: \{capture: true\}\}\)\n/,
  );
  const files = filesIn(root);
  expect(Object.keys(files).join()).toBe('.gitignore,package.json,src/project.ts,vite.config.ts');
  expect(files['vite.config.ts']).toBe(text);
});

test('a plugin that comes from a shared config is not added again', async () => {
  const text = `${HOST}import shared from './shared';\nexport default {plugins: [motionCanvas(), shared]};`;
  const root = project({
    'vite.config.ts': text,
    'shared.ts': `import {backlot} from 'motion-backlot/vite';\nexport default backlot();`,
  });
  link(root, 'motion-backlot', resolve('.'));
  expect((await runCli(root, 'init')).stdout).toContain('has the plugin already');
  expect(filesIn(root)['vite.config.ts']).toBe(text);
});

test('sample code that looks like a marker turns markers off, unless there is a dictionary', async () => {
  const files = {'vite.config.ts': CONFIG, 'src/a.tsx': `code('{{ title | translate }}');`};
  const outputOf = async (more: Files) =>
    (await runCli(tempFolder({...files, ...more}), 'init', '--dry-run')).stdout;
  expect(await outputOf({})).toMatch(/capture: true\}, translate: false\}[^]*a\.tsx shows code/);
  expect(await outputOf({'locales/en.yaml': 'title: A'})).not.toContain('translate: false');
});

test("--config works in the config's package, with nothing installed", async () => {
  const root = tempFolder({'video/package.json': LISTED, 'video/config/my vite.ts': CONFIG});
  const {stdout} = await runCli(root, 'init', '--config', 'video/config/my vite.ts');
  expect(stdout).toMatch(/only its syntax was checked[^]* {2}cd video\n {2}npm install\n/);
  const files = filesIn(root);
  expect(files['video/config/my vite.ts']).toContain('backlot({');
  expect(JSON.parse(files['video/package.json']!).scripts.sync).toBe(
    'motion-backlot sync --config "config/my vite.ts"',
  );
});

test("Canvas Commons' starter gets the same edit, and esbuild for its Vite 8", async () => {
  const root = tempFolder({
    'vite.config.ts': CONFIG.replace('@motion-canvas', '@canvas-commons'),
    'package.json': '{"devDependencies": {"vite": "^8.0.0"}}',
  });
  expect((await runCli(root, 'init')).code).toBe(0);
  const files = filesIn(root);
  expect(files['vite.config.ts']).toContain('[motionCanvas(), backlot({cache: {capture: true}})]');
  expect(Object.keys(JSON.parse(files['package.json']!).devDependencies)).toEqual([
    'esbuild',
    'motion-backlot',
    'vite',
  ]);
});

test('a new project keeps what an install has left in the folder', async () => {
  const manifest = {type: 'module', dependencies: {'motion-backlot': 'file:ours.tgz'}};
  const root = tempFolder({
    'package.json': JSON.stringify(manifest, null, 2),
    'package-lock.json': '{}',
    'ours.tgz': 'ours',
    'README.md': 'Mine',
    'node_modules/.package-lock.json': '{}',
  });
  expect((await runCli(root, 'init')).stdout).toContain('run:\n  npm install\n  npm run render\n');
  const files = filesIn(root);
  expect(files).toMatchObject({
    'README.md': 'Mine',
    'vite.config.ts': expect.stringContaining('motionCanvas.default()'),
  });
  const written = JSON.parse(files['package.json']!);
  expect(written).toMatchObject({...manifest, devDependencies: {vite: '^5.4.0'}});
  expect(written.devDependencies).not.toHaveProperty('motion-backlot');
  await runCli(root, 'init');
  expect(filesIn(root)).toEqual(files);
});

test('from a checkout, a new project in a named folder has npm copy that checkout', async () => {
  const root = tempFolder({'notes.txt': ''});
  expect((await runCli(root, 'init', '--dry-run', 'my video')).stdout).toContain('Would create my');
  expect(existsSync(join(root, 'my video'))).toBe(false);
  expect((await runCli(root, 'init', 'my video')).stdout).toContain('  cd "my video"\n');
  const files = filesIn(join(root, 'my video'));
  const specifier: string = JSON.parse(files['package.json']!).devDependencies['motion-backlot'];
  expect(resolve(root, 'my video', specifier.replace('file:', ''))).toBe(resolve('.'));
  expect(files['.npmrc']).toBe('install-links=true\n');
});

test.each<[string, Files]>([
  ['is not empty: it holds src', {'src/project.ts': 'mine'}],
  ['is not the config of a Motion Canvas', {'vite.config.ts': 'export default {plugins: []};'}],
  ['package.json is not valid JSON', {'vite.config.ts': CONFIG, 'package.json': '{"a": 1,}'}],
  ['package.json must be an object', {'vite.config.ts': CONFIG, 'package.json': '{"scripts": []}'}],
  ['lists Canvas Commons', {'package.json': '{"dependencies": {"@canvas-commons/core": "*"}}'}],
  ['.gitignore cannot be read', {'vite.config.ts': CONFIG, '.gitignore/a': ''}],
  ['is in UTF-16', {'vite.config.ts': CONFIG, '.gitignore': Buffer.from('\uFEFFa', 'utf16le')}],
])('it changes nothing where it says: %s', async (problem, files) => {
  const root = tempFolder(files);
  const before = filesIn(root);
  expect(await runCli(root, 'init')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(problem),
  });
  expect(filesIn(root)).toEqual(before);
});
