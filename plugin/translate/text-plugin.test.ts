import {mkdirSync, symlinkSync} from 'node:fs';
import {join} from 'node:path';
import {expect, test} from 'vitest';
import {buildProject} from '../testing/build.js';
import {tempFolder} from '../testing/temp-folder.js';

test.each([
  ['ar', true],
  ['zh-TW', true],
  ['de', false],
])('a build in %s, with no dictionary, has the patch for text: %s', async (locale, isPatched) => {
  const root = tempFolder();
  mkdirSync(join(root, 'node_modules'));
  const scope = 'node_modules/@motion-canvas';
  symlinkSync(join(import.meta.dirname, '../..', scope), join(root, scope), 'junction');
  const files = {
    'main.ts': `export {default} from './intro.ts?scene';`,
    'intro.ts': 'export default {};',
  };
  const rollupOptions = {
    input: join(root, 'main.ts'),
    preserveEntrySignatures: 'strict' as const,
    // The build is run, and Node cannot run the real one.
    external: ['@motion-canvas/2d', '@motion-canvas/core'],
    output: {
      paths: {
        '@motion-canvas/2d': 'data:text/javascript,export class Txt{};export class Layout{}',
        '@motion-canvas/core':
          'data:text/javascript,export class SignalContext{};export let BBox,deepLerp,textLerp',
      },
    },
  };
  const {code} = await buildProject(files, {translate: {locale}}, {rollupOptions}, root);
  expect(code.includes('patchText()')).toBe(isPatched);
  expect(code.includes(`useTextLocale("${locale}")`)).toBe(isPatched);
});
