import {expect, test, vi} from 'vitest';
import {testContext, wantedFor} from '../testing/context.js';
import {reply, startHost} from '../testing/host.js';
import {built, run, runScript} from '../testing/process.js';

function serverScript(root, urls) {
  return `
    import {createContext} from ${built('plugin/context.js')};
    import {resolveOptions} from ${built('plugin/options.js')};
    const options = resolveOptions({proxy: {allow: ['127.0.0.1']}});
    const {assets, fetcher} = createContext(${JSON.stringify(root)}, options, console.warn);
    const jobs = ${JSON.stringify(urls.map(url => [wantedFor(url), url]))};
    await Promise.all(jobs.map(([wanted, url]) => assets.obtain(wanted, {url}).catch(e => console.log(e.code))));
    await fetcher.close();`;
}

test('a server killed mid-download leaves no entry', async () => {
  const host = await startHost((response, _request, count) =>
    count === 1 ? response.write('he') : response.end('hello'),
  );
  const cache = testContext();
  const server = runScript(serverScript(cache.root, [host.origin]));
  await vi.waitFor(() => expect(cache.files()).toHaveLength(1), 20_000);
  server.child.kill('SIGKILL');
  await server;
  expect(cache.store.list()).toEqual([]);
  expect(await cache.text(host.origin)).toBe('hello');
});

test('two servers racing for colliding names keep every entry right', async () => {
  const held = [];
  const host = await startHost((response, {url}, count) => {
    held.push(() => response.end(`${url} ${count}`));
    if (count === 64) held.forEach(release => release());
  });
  const paths = Array.from(
    {length: 32},
    (_, n) =>
      `/?t=${n
        .toString(2)
        .padStart(5, '0')
        .replace(/./g, bit => (+bit ? 'Aa' : 'BB'))}`,
  );
  const urls = paths.map(path => host.origin + path);
  const cache = testContext({cache: {offline: true}});
  const results = await Promise.all(
    [urls, urls.toReversed()].map(list => runScript(serverScript(cache.root, list))),
  );
  expect(results).toEqual(Array(2).fill({code: 0, stdout: '', stderr: ''}));
  for (const path of paths) expect((await cache.text(host.origin + path)).split(' ')[0]).toBe(path);
  expect(cache.files()).toHaveLength(64);
});

// A file size limit makes the kernel refuse writes midway, as a full disk does.
test.skipIf(process.platform === 'win32')(
  'a disk that takes no more gives an error and no entry',
  async () => {
    const host = await startHost(reply(Buffer.alloc(2 ** 22)));
    const cache = testContext();
    const limited = 'ulimit -f 64; exec "$0" --input-type=module -e "$1"';
    const {stdout} = await run('sh', [
      '-c',
      limited,
      process.execPath,
      serverScript(cache.root, [host.origin]),
    ]);
    expect(stdout).toBe('ERR_DISK\n');
    expect(cache.files()).toEqual([]);
    expect(host.requests).toHaveLength(1);
  },
);
