import {expect, test} from 'vitest';
import {Access} from './access.js';

const access = (settings = {}) =>
  new Access({allowedHosts: ['.studio.test'], remoteClients: false, ...settings});
const caller = (remoteAddress, headers = {}) => ({
  socket: {remoteAddress},
  headers: {host: 'localhost:9000', ...headers},
});

test.each([
  ['localhost:9000', true],
  ['a.localhost', true],
  ['[::1]:9000', true],
  ['192.168.1.5:9000', true],
  ['studio.test', true],
  ['a.studio.test:1', true],
  ['notstudio.test', false],
  ['localhost.evil.test', false],
  ['', false],
])('Host %j is accepted: %s', (host, accepted) => {
  const check = expect(() => access().checkRead(caller('::1', {host})));
  if (accepted) check.not.toThrow();
  else check.toThrow('server.allowedHosts');
});

test.each([
  caller('192.168.1.9'),
  caller('::ffff:10.0.0.2'),
  caller(undefined),
  caller('127.0.0.1', {'x-forwarded-for': '203.0.113.7'}),
  caller('127.0.0.1', {forwarded: 'for=203.0.113.7'}),
])('another machine may only read, unless the config says so: %j', remote => {
  const strict = access();
  expect(() => strict.checkRead(remote)).not.toThrow();
  expect(() => strict.checkToken(strict.tokenFor(remote))).toThrow('proxy.remoteClients');
  expect(() => strict.checkDeliberate(remote)).toThrow('proxy.remoteClients');
  const open = access({remoteClients: true});
  expect(() => open.checkToken(open.tokenFor(remote))).not.toThrow();
});

test.each([
  {'user-agent': 'Mozilla/5.0'},
  {'sec-fetch-site': 'none', 'sec-purpose': 'prefetch'},
  {'sec-fetch-site': 'same-origin', 'sec-fetch-dest': 'image'},
])('clearing needs proof that the user meant it: %j', headers => {
  expect(() => access().checkDeliberate(caller('127.0.0.1', headers))).toThrow('cache clear');
});
