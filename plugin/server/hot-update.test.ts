import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {expect, test} from 'vitest';
import {startDevServer} from '../testing/dev-server.js';
import {tempFolder} from '../testing/temp-folder.js';

test('a dictionary that is saved again at once does not stay stale', async () => {
  const root = tempFolder({
    'locales/en.yaml': 'title: First',
    'main.js': `document.title = '<< title | translate >>';`,
  });
  const {server, get} = await startDevServer({}, {root});
  const save = (title: string) => writeFileSync(join(root, 'locales/en.yaml'), `title: ${title}`);
  await expect.poll(() => server.watcher.getWatched()[join(root, 'locales')]).toEqual(['en.yaml']);
  await get('/main.js');

  const hasReadSecond = new Promise(resolve =>
    server.watcher.once('change', () =>
      setImmediate(async () => {
        resolve((await server.transformRequest('/main.js'))!.code);
        save('Third one');
      }),
    ),
  );
  save('Second');
  expect(await hasReadSecond).toContain('Second');
  await expect
    .poll(async () => (await get('/main.js')).body, {timeout: 10_000})
    .toContain('Third one');
});
