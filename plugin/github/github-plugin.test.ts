import {expect, test} from 'vitest';
import {startDevServer} from '../testing/dev-server.js';
import {failure} from '../testing/failure.js';
import {startGithub} from '../testing/github.js';
import {reply} from '../testing/host.js';
import {backup, root, startTlsHost} from '../testing/tls-host.js';

const SHA = 'a'.repeat(40);

async function open(baseUrl, options = {}, config = {}) {
  const dev = await startDevServer({...options, github: {baseUrl, ...options.github}}, config);
  const {link} = await dev.openPage();
  const read = async file =>
    (
      await dev.get(
        (await link.call('github:file', {owner: 'me', repo: 'app', path: 'a.ts', ...file})).url,
      )
    ).body;
  return Object.assign(read, dev);
}

test('a commit is fetched once ever, and a branch is revalidated', async () => {
  const github = await startGithub({[`me/app/a.ts@${SHA}`]: 'fixed', 'me/app/a.ts@main': 'one'});
  const read = await open(github.origin);
  expect(await Promise.all([1, 2, 3].map(() => read({ref: SHA, maxAge: 0})))).toEqual(
    Array(3).fill('fixed'),
  );
  expect(await (await open(github.origin, {}, {root: read.root}))({ref: SHA, maxAge: 0})).toBe(
    'fixed',
  );
  expect(github.requests).toHaveLength(1);

  expect([
    await read({ref: 'main'}),
    await read({ref: 'main'}),
    await read({ref: 'main', maxAge: 0}),
  ]).toEqual(Array(3).fill('one'));
  expect(github.requests.slice(1).map(({headers}) => 'if-none-match' in headers)).toEqual([
    false,
    true,
  ]);
  github.files['me/app/a.ts@main'] = 'ü'.repeat(2 ** 20);
  expect(await read({ref: 'main', maxAge: 0})).toHaveLength(2 ** 20);
});

test('the token goes only to listed repositories on the configured host', async () => {
  const files = {'me/app/a.ts': 'x', 'ME/App/a.ts': 'x', 'me/other/a.ts': 'x'};
  const [github, elsewhere] = [await startGithub(files), await startGithub(files)];
  const read = await open(github.origin, {github: {token: 't', repos: ['me/app']}});
  for (const file of [{owner: 'ME', repo: 'App'}, {repo: 'other'}, {baseUrl: elsewhere.origin}])
    await read(file);
  await expect(read({path: '../../other/contents/a.ts'})).rejects.toEqual(
    failure('ERR_INVALID_INPUT'),
  );
  expect(
    [...github.requests, ...elsewhere.requests].map(({headers}) => headers.authorization),
  ).toEqual(['Bearer t', undefined, undefined]);
});

test('while limited or offline, the stored copy is served and no request is wasted', async () => {
  const github = await startGithub({'me/app/a.ts': 'kept'});
  const read = await open(github.origin);
  await read();
  github.override = reply(
    '{}',
    {'x-ratelimit-remaining': '0', 'x-ratelimit-reset': Math.ceil(Date.now() / 1000) + 600},
    403,
  );
  expect([await read({maxAge: 0}), await read({maxAge: 0})]).toEqual(['kept', 'kept']);
  await expect(read({path: 'new.ts'})).rejects.toEqual(
    failure('ERR_RATE_LIMITED', 'me/app/new.ts', 'github.token'),
  );
  const offline = await open(github.origin, {cache: {offline: true}}, {root: read.root});
  expect(await offline({maxAge: 0})).toBe('kept');
  await expect(offline({path: 'new.ts'})).rejects.toEqual(failure('ERR_OFFLINE', 'me/app/new.ts'));
  expect(github.requests).toHaveLength(2);
});

test('a missing file and a directory are errors that say so', async () => {
  const github = await startGithub({'me/app/src': []});
  const read = await open(github.origin);
  for (let run = 0; run < 2; run++)
    await expect(read()).rejects.toEqual(failure('ERR_HTTP_STATUS', 'github.repos'));
  await expect(read({path: 'src'})).rejects.toEqual(failure('ERR_NOT_A_FILE', 'directory'));
  expect(github.requests).toHaveLength(2);
});

test('pins hold for GitHub too', async () => {
  const host = await startTlsHost();
  const read = await open(host.url('127.0.0.1'), {
    proxy: {ca: root.cert, pins: {'127.0.0.1': [backup]}},
  });
  await expect(read()).rejects.toEqual(failure('ERR_PIN_MISMATCH'));
  expect(host.requests).toEqual([]);
});

test("a file's timeout may be longer than the proxy's", async () => {
  const github = await startGithub({});
  const answer = reply(JSON.stringify({type: 'file', content: btoa('slow')}));
  github.override = (...request) => setTimeout(answer, 1800, ...request);
  const read = await open(github.origin, {proxy: {timeout: 100, retries: 0}});
  expect(await read({timeout: 20_000})).toBe('slow');
});
