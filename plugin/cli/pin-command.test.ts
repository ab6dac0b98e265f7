import {writeFileSync} from 'node:fs';
import {expect, test} from 'vitest';
import {testContext} from '../testing/context.js';
import {runCli, viteConfig} from '../testing/process.js';
import {tempFolder} from '../testing/temp-folder.js';
import {backup, intermediate, pinHeader, root, startTlsHost} from '../testing/tls-host.js';

const options = {proxy: {ca: 'root.pem', allow: ['localhost']}};
const project = () => tempFolder({...viteConfig(options), 'root.pem': root.cert});

test('prints pins that can be pasted, and sends no request', async () => {
  const host = await startTlsHost();
  const {stdout} = await runCli(project(), 'pin', host.url('localhost', '/a.png'));
  expect(new Function(`return {${stdout}}`)()).toEqual({
    [`localhost:${host.port}`]: [host.leaf.pin, intermediate.pin, root.pin],
  });
  expect(host.requests).toEqual([]);
});

test('learned pins survive a cache clear, and can be listed and forgotten', async () => {
  const host = await startTlsHost();
  host.headers = {'public-key-pins': pinHeader([host.leaf.pin, backup])};
  const cache = testContext(options, project());
  await cache.obtain(host.url('localhost'));
  cache.store.clear();
  const pin = (...args) => runCli(cache.root, 'pin', ...args);
  expect((await pin('--list')).stdout).toMatch(
    /^localhost {2}until \S+ {2}sha256\/\S+ sha256\/\S+\n$/,
  );
  writeFileSync(cache.pinFolder.pathOf('localhost'), '{');
  expect(await pin('--list')).toMatchObject({code: 1, stdout: 'localhost  damaged\n'});
  expect(await pin('--forget', 'localhost')).toMatchObject({code: 0});
  expect(cache.pinFolder.hosts()).toEqual([]);
});

test('a root that is not a certificate is an error that names the option', () => {
  expect(() => testContext({proxy: {ca: 'missing.pem'}})).toThrow('proxy.ca is not a certificate');
});
