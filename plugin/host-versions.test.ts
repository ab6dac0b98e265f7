import {expect, test} from 'vitest';
import {describeUnfitHost, describeOldVite} from './host-versions.js';
import {tempFolder} from './testing/temp-folder.js';

const projectWith = (name: string, version: string) =>
  tempFolder({[`node_modules/${name}/package.json`]: JSON.stringify({version})});

test.each(['3.2.0', '3.11.0', '3.16.0'])('Motion Canvas %s is named as too old', version => {
  expect(describeUnfitHost(projectWith('@motion-canvas/2d', version))).toContain(
    `has @motion-canvas/2d ${version}. Rendering`,
  );
});

test.each(['3.17.0', '3.18.0-alpha.0', '3.100.0', '4.0.0'])('Motion Canvas %s is not', version => {
  expect(describeUnfitHost(projectWith('@motion-canvas/core', version))).toBeUndefined();
});

test.each([
  ['0.2.0', true],
  ['0.3.0', false],
  ['0.3.12', false],
  ['0.4.0-next.1', true],
  ['1.0.0', true],
])('Canvas Commons %s is named as unfit: %s', (version, isUnfit) => {
  expect(describeUnfitHost(projectWith('@canvas-commons/core', version))).toEqual(
    isUnfit
      ? expect.stringMatching(/need Canvas Commons 0.3, .* @canvas-commons\/editor@0.3 /)
      : undefined,
  );
});

test('so is an old Vite, and a project without Motion Canvas hears nothing of it', () => {
  expect(describeOldVite(projectWith('vite', '4.4.9'))).toContain('has Vite 4.4.9');
  const root = projectWith('vite', '4.5.0');
  expect([describeOldVite(root), describeUnfitHost(root)]).toEqual([undefined, undefined]);
});
