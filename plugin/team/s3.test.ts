import {createHash} from 'node:crypto';
import {createServer, type RequestListener} from 'node:http';
import {join} from 'node:path';
import {expect, onTestFinished, test, vi} from 'vitest';
import {createContext} from '../context.js';
import {resolveOptions} from '../options.js';
import {listen} from '../testing/host.js';
import {tempFolder} from '../testing/temp-folder.js';
import {regionOf} from './s3-region.js';

const refuse =
  (status: number, code: string): RequestListener =>
  (_, response) =>
    response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);

/** Its host holds only a layout. Each of `faults` takes one request for something else. */
async function storeWith(
  faults: RequestListener[],
  layout: string | RequestListener = '{"version":1}',
) {
  const writes: string[] = [];
  const {port} = await listen(
    createServer((request, response) => {
      const isLayout = request.url!.includes('layout.json');
      if (isLayout && typeof layout === 'function') return layout(request, response);
      if (!isLayout && faults.length) return faults.shift()!(request, response);
      if (request.method === 'PUT') writes.push(request.url!);
      request.resume().on('end', () => response.end(isLayout ? layout : 'text'));
    }),
  );
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('AWS_ENDPOINT_URL', `http://127.0.0.1:${port}`);
  vi.stubEnv('AWS_ENDPOINT_URL_S3', undefined);
  vi.stubEnv('AWS_PROFILE', undefined);
  vi.stubEnv('AWS_EC2_METADATA_DISABLED', 'true');
  vi.stubEnv('AWS_ACCESS_KEY_ID', 'id');
  vi.stubEnv('AWS_SECRET_ACCESS_KEY', 'secret');
  const options = resolveOptions({cache: {remote: 's3://team'}});
  const {team} = createContext(tempFolder(), options, () => {}).shared!;
  onTestFinished(() => team.close());
  return {team, writes};
}

test('a dropped connection, a 503 and a 429 are tried again', async () => {
  const faults = [
    request => request.socket.destroy(),
    refuse(503, 'SlowDown'),
    refuse(429, 'TooManyRequests'),
  ];
  const {team} = await storeWith(faults);
  expect(await team.readRecord('name')).toBe('text');
  expect(faults).toEqual([]);
});

test('an expired token has its own remedy', async () => {
  const {team} = await storeWith(Array(4).fill(refuse(400, 'ExpiredToken')));
  await expect(team.readRecord('name')).rejects.toThrow('temporary credentials have expired');
});

test('the right to write is checked without writing the layout again', async () => {
  const {team, writes} = await storeWith([]);
  await team.check(true);
  expect(writes).toEqual([expect.stringContaining('/v1/probes/')]);
});

test('a worker that loses the race to write the first layout goes on', async () => {
  let isWritten = false;
  const {team} = await storeWith([], (request, response) => {
    if (request.method === 'PUT')
      return ((isWritten = true), refuse(429, 'TooManyRequests')(request, response));
    return isWritten ? response.end('{"version":1}') : refuse(404, 'NoSuchKey')(request, response);
  });
  await team.check(true);
  expect(isWritten).toBe(true);
});

test.each([
  ['sso_start_url = https://sso.invalid\nsso_region = eu-west-1', 'https://sso.invalid'],
  [
    'sso_session = work\n[sso-session work]\nsso_start_url = https://sso.invalid\nsso_region = eu-west-1',
    'work',
  ],
])('an expired SSO login has its own remedy: %#', async (lines, session) => {
  const {team} = await storeWith([]);
  const token = JSON.stringify({accessToken: 'old', expiresAt: '2020-01-01T00:00:00Z'});
  const home = tempFolder({
    '.aws/config': `[default]\nsso_account_id = 1\nsso_role_name = Role\n${lines}\n`,
    [`.aws/sso/cache/${createHash('sha1').update(session).digest('hex')}.json`]: token,
  });
  vi.stubEnv('HOME', home);
  vi.stubEnv('AWS_CONFIG_FILE', join(home, '.aws/config'));
  for (const name of ['ACCESS_KEY_ID', 'SECRET_ACCESS_KEY', 'SHARED_CREDENTIALS_FILE'])
    vi.stubEnv(`AWS_${name}`, undefined);
  await expect(team.readRecord('name')).rejects.toThrow('Run "aws sso login"');
});

test('a store of a later version is neither read nor written', async () => {
  const {team, writes} = await storeWith([], '{"version": 2}');
  await expect(team.readRecord('name')).rejects.toThrow(/version 2.*Update motion-backlot/);
  await expect(team.writeRecord('name', '')).rejects.toThrow('version 2');
  expect(writes).toEqual([]);
});

test("the region is the variable's, the profile's, or else us-east-1", () => {
  const folder = tempFolder({
    config:
      '[profile work]\r\nregion=ap-south-1\r\n[default]\r\n# region = no\r\nregion = eu-west-1 # home\r\n[profile bare]\r\n',
  });
  const files = {
    AWS_CONFIG_FILE: join(folder, 'config'),
    AWS_SHARED_CREDENTIALS_FILE: join(folder, 'none'),
  };
  const cases = [{}, {AWS_PROFILE: 'work'}, {AWS_PROFILE: 'bare'}, {AWS_REGION: 'auto'}];
  expect(cases.map(env => regionOf({...files, ...env}))).toEqual([
    'eu-west-1',
    'ap-south-1',
    'us-east-1',
    'auto',
  ]);
});
