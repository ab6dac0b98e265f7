import {expect, test} from 'vitest';
import {describeOldMotionCanvas, describeOldVite} from './host-versions.js';
import {tempFolder} from './testing/temp-folder.js';

const projectWith = (name: string, version: string) =>
  tempFolder({[`node_modules/${name}/package.json`]: JSON.stringify({version})});

test.each(['3.2.0', '3.11.0', '3.16.0'])('Motion Canvas %s is named as too old', version => {
  expect(describeOldMotionCanvas(projectWith('@motion-canvas/2d', version))).toContain(
    `has @motion-canvas/2d ${version}. Rendering`,
  );
});

test.each(['3.17.0', '3.18.0-alpha.0', '3.100.0', '4.0.0'])('Motion Canvas %s is not', version => {
  expect(describeOldMotionCanvas(projectWith('@motion-canvas/core', version))).toBeUndefined();
});

test('so is an old Vite, and a project without Motion Canvas hears nothing of it', () => {
  expect(describeOldVite(projectWith('vite', '4.4.9'))).toContain('has Vite 4.4.9');
  const root = projectWith('vite', '4.5.0');
  expect([describeOldVite(root), describeOldMotionCanvas(root)]).toEqual([undefined, undefined]);
});
