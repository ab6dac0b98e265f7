import {readdirSync} from 'node:fs';
import {createServer} from 'node:net';
import {gzipSync} from 'node:zlib';
import {beforeEach, expect, test} from 'vitest';
import {linkPackage} from '../testing/build.js';
import {failure} from '../testing/failure.js';
import {listen, reply, startHost} from '../testing/host.js';
import {run} from '../testing/process.js';
import {tempFolder, writeFiles} from '../testing/temp-folder.js';
import {backup, pinHeader, root, startTlsHost} from '../testing/tls-host.js';
import request, {pinnedFetch} from './index.js';

const call = (send, ...args) =>
  new Promise((resolve, reject) =>
    send(...args, (error, response, body) =>
      error ? reject(error) : resolve({...response, body}),
    ),
  );
const ca = root.cert;

let folder;
beforeEach(() => request.hpkpCache((folder = tempFolder())));

test.each([
  ['get', {qs: {a: {b: 1}, c: 'x y'}}, {url: '/?keep=1&a%5Bb%5D=1&c=x%20y'}],
  [
    'post',
    {json: {a: 1}},
    {method: 'POST', body: '{"a":1}', headers: {'content-type': 'application/json'}},
  ],
  [
    'put',
    {json: true, body: [1]},
    {method: 'PUT', body: '[1]', headers: {accept: 'application/json'}},
  ],
  [
    'patch',
    {form: {a: 'ü&'}},
    {body: 'a=%C3%BC%26', headers: {'content-type': 'application/x-www-form-urlencoded'}},
  ],
  [
    'del',
    {body: Buffer.from('x'), headers: {'X-N': 1}},
    {method: 'DELETE', body: 'x', headers: {'x-n': '1'}},
  ],
  [
    'delete',
    {auth: {user: 'me', pass: 'pw'}},
    {headers: {authorization: `Basic ${btoa('me:pw')}`}},
  ],
  ['head', {auth: {bearer: 't'}}, {method: 'HEAD', headers: {authorization: 'Bearer t'}}],
])('request.%s with %j', async (method, options, seen) => {
  const host = await startHost(reply('', {}, 418));
  expect(await call(request[method], `${host.origin}/?keep=1`, options)).toMatchObject({
    statusCode: 418,
  });
  expect(host.requests).toMatchObject([seen]);
});

test('reads replies as asked', async () => {
  const zipped = gzipSync('{"a":"ü"}');
  const host = await startHost((response, {url}) => {
    if (url === '/moved') response.writeHead(302, {location: '/'}).end();
    else if (url === '/') response.writeHead(200, {'content-encoding': 'gzip'}).end(zipped);
  });
  const moved = `${host.origin}/moved`;
  expect(await call(request, {uri: moved, gzip: true, json: true})).toMatchObject({
    body: {a: 'ü'},
    request: {href: `${host.origin}/`},
  });
  expect((await call(request, {url: moved, gzip: true, encoding: 'latin1'})).body).toBe(
    '{"a":"Ã¼"}',
  );
  expect((await call(request, {url: moved, encoding: null})).body).toEqual(zipped);
  expect(await call(request, {url: moved, followRedirect: false})).toMatchObject({
    statusCode: 302,
    headers: {location: '/'},
  });
  expect(await call(request, {url: moved, method: 'post'})).toMatchObject({statusCode: 302});
  await expect(call(request, {url: `${host.origin}/mute`, timeout: 50})).rejects.toEqual(
    failure('ERR_TIMEOUT'),
  );
});

test('an unsupported option is an error that names it', async () => {
  const host = await startHost(reply(''));
  await expect(call(request, {url: host.origin, strictSSL: false})).rejects.toEqual(
    failure('ERR_INVALID_OPTION', 'strictSSL'),
  );
  expect(() => request(host.origin)).toThrow('needs a callback');
  expect(host.requests).toEqual([]);
});

test('both APIs share what a host announced, in a folder or in a store of your own', async () => {
  const [host, impostor] = [await startTlsHost(), await startTlsHost()];
  host.headers = {'public-key-pins': pinHeader([host.leaf.pin, backup])};
  const own = new Map();
  for (const store of [
    folder,
    {get: name => own.get(name), set: (name, data) => own.set(name, data)},
  ]) {
    request.hpkpCache(store);
    expect((await call(request, {url: host.url('localhost'), ca: [Buffer.from(ca)]})).body).toBe(
      'ok',
    );
    await expect(pinnedFetch(impostor.url('localhost'), {ca})).rejects.toEqual(
      failure('ERR_PIN_MISMATCH'),
    );
  }
  expect([readdirSync(folder), own.get('localhost').ttl, impostor.requests]).toEqual([
    ['localhost.hpkp.json'],
    3600,
    [],
  ]);
});

test("reads the original's files, from CommonJS", async () => {
  const host = await startTlsHost();
  const record = {keys: [{hashType: 'sha256', value: backup.slice(7)}], ttl: 9, expiresAt: 9e9};
  writeFiles(folder, {'localhost.hpkp.json': JSON.stringify(record)});
  linkPackage(folder);
  const script = `const request = require('motion-backlot/hpkp');
    request.hpkpCache('.');
    request.get(${JSON.stringify({url: host.url('localhost'), ca})}, error => console.log(error.code));`;
  expect(await run(process.execPath, ['-e', script], {cwd: folder})).toMatchObject({
    code: 0,
    stdout: 'ERR_PIN_MISMATCH\n',
  });
});

test('pinnedFetch streams, takes pins and can be aborted', async () => {
  const host = await startTlsHost(undefined, (response, {body}) =>
    response.writeHead(201, {'x-a': '1'}).write(body),
  );
  const controller = new AbortController();
  const init = {
    ca,
    pins: {localhost: [host.leaf.pin]},
    method: 'POST',
    body: 'first',
    signal: controller.signal,
  };
  const response = await pinnedFetch(host.url('localhost'), init);
  const reader = response.body.getReader();
  expect([
    response.status,
    response.headers.get('x-a'),
    Buffer.from((await reader.read()).value).toString(),
  ]).toEqual([201, '1', 'first']);
  controller.abort();
  await expect(reader.read()).rejects.toMatchObject({name: 'AbortError'});
  await expect(
    pinnedFetch(host.url('localhost'), {ca, pins: {localhost: [backup]}}),
  ).rejects.toEqual(failure('ERR_PIN_MISMATCH'));
});

test('an abort does not wait for a stalled handshake', async () => {
  const {port} = await listen(createServer());
  const signal = AbortSignal.timeout(300);
  await expect(pinnedFetch(`https://127.0.0.1:${port}`, {signal})).rejects.toMatchObject({
    name: 'TimeoutError',
  });
}, 5000);

test.each([{}, {'content-encoding': 'gzip'}])('a body with %j can be cancelled', async headers => {
  const bytes = Buffer.alloc(2 ** 22);
  const host = await startHost(
    reply('content-encoding' in headers ? gzipSync(bytes) : bytes, headers),
  );
  await (await pinnedFetch(host.origin)).body.cancel();
  const reader = (await pinnedFetch(host.origin)).body.getReader();
  await reader.read();
  await reader.cancel();
  expect((await (await pinnedFetch(host.origin)).arrayBuffer()).byteLength).toBe(bytes.length);
});

test('a 304 has no body to unzip', async () => {
  const host = await startHost(reply('', {'content-encoding': 'gzip'}, 304));
  expect(await call(request, {url: host.origin, gzip: true})).toMatchObject({
    statusCode: 304,
    body: '',
  });
});

test('a store may answer false for a host that it does not know', async () => {
  const host = await startTlsHost();
  request.hpkpCache({get: () => false, set() {}});
  expect((await call(request, {url: host.url('localhost'), ca})).body).toBe('ok');
});

test('pinnedFetch gives statusText, and refuses the integrity that it would not check', async () => {
  const host = await startHost(reply('', {}, 404));
  expect((await pinnedFetch(host.origin)).statusText).toBe('Not Found');
  await expect(pinnedFetch(host.origin, {integrity: 'sha256-AAAA'})).rejects.toEqual(
    failure('ERR_INVALID_OPTION', 'integrity'),
  );
  expect(host.requests).toHaveLength(1);
});
