import {existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {expect, onTestFinished, test} from 'vitest';
import {run} from '../plugin/testing/process.js';
import {writeFiles} from '../plugin/testing/temp-folder.js';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter(name => name.endsWith('.md'))
    .map(name => `docs/${name}`),
];
const read = page => readFileSync(page, 'utf8');

test('every code sample type-checks', {timeout: 120_000}, async () => {
  const samples = pages.flatMap(page =>
    [...read(page).matchAll(/^```(tsx?|js)\n(.*?)^```/gms)].map(([, language, code], index) => [
      `${page.replace(/\W/g, '-')}-${index + 1}.${language === 'js' ? 'cjs' : language}`,
      code,
    ]),
  );
  // In the checkout, where the samples find the built package and its peers.
  mkdirSync('e2e/.tmp', {recursive: true});
  const folder = mkdtempSync('e2e/.tmp/docs-');
  onTestFinished(() => rmSync(folder, {recursive: true}));
  const compilerOptions = {
    ...{strict: true, noEmit: true, skipLibCheck: true, checkJs: true, types: ['node']},
    ...{
      target: 'ES2022',
      module: 'Preserve',
      jsx: 'react-jsx',
      jsxImportSource: '@motion-canvas/2d/lib',
    },
  };
  writeFiles(folder, {
    ...Object.fromEntries(samples),
    'gulp.d.ts': `declare module 'gulp';`,
    'tsconfig.json': JSON.stringify({compilerOptions}),
  });
  expect(samples.length).toBeGreaterThan(10);
  expect(
    await run(process.execPath, ['node_modules/typescript/bin/tsc', '-p', folder]),
  ).toMatchObject({code: 0, stdout: ''});
});

test('every link leads somewhere, and the README lists every page', () => {
  const links = pages.flatMap(page =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, path]) =>
      join(dirname(page), path),
    ),
  );
  expect(links.filter(path => !existsSync(path))).toEqual([]);
  expect(pages.slice(1).filter(page => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test('every error code is documented', () => {
  const codes = read('runtime/errors.ts').match(/ERR_\w+/g);
  expect(codes.filter(code => !read('docs/options.md').includes(`\`${code}\``))).toEqual([]);
});
