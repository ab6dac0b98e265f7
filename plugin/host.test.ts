import {expect, test} from 'vitest';
import {findHost, hostIn} from './host.js';
import {tempFolder} from './testing/temp-folder.js';

const ORIGINAL = {'node_modules/@motion-canvas/core/package.json': '{"version": "3.17.2"}'};
const FORK = {'node_modules/@canvas-commons/core/package.json': '{"version": "0.3.1"}'};

test('the host is the one that is installed', () => {
  expect(findHost(tempFolder(ORIGINAL))).toMatchObject({name: 'Motion Canvas', version: '3.17.2'});
  expect(findHost(tempFolder(FORK))).toMatchObject({name: 'Canvas Commons', version: '0.3.1'});
  expect(findHost(tempFolder({}))).toBeUndefined();
});

test.each([
  [[], 'Motion Canvas'],
  [['@canvas-commons/core'], 'Canvas Commons'],
  [['@canvas-commons/core', '@motion-canvas/core'], 'Motion Canvas'],
  [['@canvas-commons/vite-plugin', '@motion-canvas/core'], 'Canvas Commons'],
  [['@canvas-commons/core', '@motion-canvas/vite-plugin'], 'Motion Canvas'],
])('with both installed and %j listed, it is %s', (names, host) => {
  const devDependencies = Object.fromEntries(names.map(name => [name, '*']));
  const root = tempFolder({
    ...ORIGINAL,
    ...FORK,
    'package.json': JSON.stringify({devDependencies}),
  });
  expect(findHost(root)?.name).toBe(host);
});

test("a config's plugin decides over what is installed", () => {
  const root = tempFolder({...ORIGINAL, ...FORK});
  expect(hostIn({root, plugins: [{name: 'canvas-commons'}]}).name).toBe('Canvas Commons');
  expect(hostIn({root, plugins: [{name: 'other'}]}).name).toBe('Motion Canvas');
});
