import {join} from 'node:path';
import {createServer} from 'vite';
import {expect, onTestFinished, test} from 'vitest';
import {hostPlugin} from './host-plugin.js';
import {RUNTIME_FOLDER} from './slots.js';
import {tempFolder} from './testing/temp-folder.js';

const BOTH = ['@motion-canvas/ui', '@canvas-commons/editor'].flatMap(name => [
  [`node_modules/${name}/package.json`, JSON.stringify({name, main: 'main.js'})],
  [`node_modules/${name}/main.js`, ''],
]);

test.each([
  ['canvas-commons', '@canvas-commons/editor'],
  ['motion-canvas', '@motion-canvas/ui'],
])('under the plugin %s, our imports lead to %s, and no other is changed', async (name, editor) => {
  const root = tempFolder(Object.fromEntries(BOTH) as Record<string, string>);
  const server = await createServer({
    root,
    configFile: false,
    plugins: [{name}, hostPlugin()],
    server: {middlewareMode: true, ws: false, watch: null},
    optimizeDeps: {noDiscovery: true},
  });
  onTestFinished(() => server.close());
  const resolveFrom = async (importer: string): Promise<string | undefined> =>
    (await server.pluginContainer.resolveId('@motion-canvas/ui', importer))?.id;
  expect(await resolveFrom(`${RUNTIME_FOLDER}editor/tab.tsx`)).toContain(editor);
  expect(await resolveFrom(join(root, 'scene.ts'))).toContain('@motion-canvas/ui');
});
