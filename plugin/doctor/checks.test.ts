import {mkdirSync, readdirSync, symlinkSync} from 'node:fs';
import {join, resolve} from 'node:path';
import {afterEach, expect, test, vi} from 'vitest';
import type {BacklotOptions} from '../option-types.js';
import {resolveOptions} from '../options.js';
import {testContext} from '../testing/context.js';
import {reply, startHost} from '../testing/host.js';
import {tempFolder, writeFiles} from '../testing/temp-folder.js';
import {VERSION} from '../version.js';
import type {Check} from './check.js';
import {checkFfmpeg} from './encoder-checks.js';
import {checkModels} from './model-checks.js';
import {checkKeys, checkPeers} from './service-checks.js';
import {checkDisks, checkSharedCache} from './storage-checks.js';
import {checkHost, checkNode, checkOwnInstall, checkVite} from './version-checks.js';

afterEach(() => void vi.unstubAllEnvs());

const linesOf = (checks: Check | Check[]) =>
  [checks]
    .flat()
    .map(
      check => `${check.status}: ${check.message}${'remedy' in check ? ` → ${check.remedy}` : ''}`,
    )
    .join('\n');

const packages = (versions: Record<string, string>, folder = 'node_modules') =>
  Object.fromEntries(
    Object.entries(versions).map(([name, version]) => [
      `${folder}/${name}/package.json`,
      JSON.stringify({name, version}),
    ]),
  );
const scope = (name: string, parts: string, version: string) =>
  Object.fromEntries(parts.split(' ').map(part => [`@${name}/${part}`, version]));
const MOTION_CANVAS = scope('motion-canvas', 'core 2d ui vite-plugin', '3.17.2');
const CANVAS_COMMONS = scope('canvas-commons', 'core 2d editor vite-plugin', '0.3.1');

test('Node', () => {
  const fit = ['18.20.0', '20.9.0', '20.19.0', '21.7.0', '22.12.0', '22.13.0', '24.1.0'].filter(
    version => checkNode(version).status === 'ok',
  );
  expect(fit).toEqual(['20.19.0', '22.13.0', '24.1.0']);
});

test.each([
  [{...MOTION_CANVAS, vite: '5.4.0'}, /^ok: 3\.17\.2\nok: 5\.4\.0$/],
  [{...MOTION_CANVAS, vite: '7.0.0'}, /\nfailed: .*Vite 4 and 5.* → .*vite@5/],
  [{...MOTION_CANVAS, vite: '4.1.0'}, /\nwarning: .*4\.1\.0.* → .*vite@4\.5/],
  [{...MOTION_CANVAS, '@motion-canvas/2d': '3.11.0'}, /^failed: .*3\.11\.0.* → Run "npm install /],
  [scope('motion-canvas', 'core 2d ui', '3.17.2'), /^failed: .* → .*vite-plugin@3\.17"\.\nfailed/],
  [{...CANVAS_COMMONS, vite: '8.0.0'}, /^ok: 0\.3\.1\nok: 8\.0\.0$/],
  [{vite: '8.0.0'}, /^failed: Neither.* → .*init.*\nok: 8\.0\.0$/],
])('the host and Vite, case %#', (versions, expected) => {
  const root = tempFolder(packages(versions));
  expect(linesOf([checkHost(root, true), checkVite(root)])).toMatch(expected);
});

test('our own install', () => {
  const lineFor = (version: string) =>
    linesOf(checkOwnInstall(tempFolder(packages({...MOTION_CANVAS, 'motion-backlot': version}))));
  expect(lineFor(VERSION)).toBe(`ok: ${VERSION}`);
  expect(lineFor('0.0.1')).toMatch(/^warning: The project has 0\.0\.1/);

  const root = tempFolder(packages(MOTION_CANVAS));
  expect(linesOf(checkOwnInstall(root))).toMatch(/^failed: It is not installed/);
  symlinkSync(resolve('.'), join(root, 'node_modules/motion-backlot'), 'junction');
  expect(linesOf(checkOwnInstall(root))).toMatch(/^failed: .*second copy.* → .*install-links/);
});

test('the optional packages that the config needs', () => {
  const lines = (root: string, options: BacklotOptions) =>
    linesOf(checkPeers(root, resolveOptions(options, {})));
  const all = {
    speech: {provider: 'piper'},
    translator: {provider: 'local'},
    cache: {remote: 's3://a'},
  } as const;
  expect(lines(tempFolder(), {speech: {provider: 'openai'}})).toMatch(/^ok: .*needs no/);
  expect(lines(tempFolder(), {speech: {dub: true}})).toMatch(/^failed: .*espeak.*for eSpeak/);
  expect(lines(tempFolder(), all)).toMatch(
    /^failed: .*espeak.*\nfailed: .*Piper and the local translator.* → .*-D onnxruntime-node".\nfailed: @aws/,
  );
  const root = tempFolder({
    'node_modules/onnxruntime-node/index.js': 'throw new Error("No binary for this machine")',
  });
  symlinkSync(resolve('node_modules/@aws-sdk'), join(root, 'node_modules/@aws-sdk'), 'junction');
  expect(lines(root, all)).toMatch(/\nfailed: .*does not load: No binary.*\nok: @aws-sdk\S+ 3\./);
});

test('keys are present or not', () => {
  const lines = (options: BacklotOptions) => linesOf(checkKeys(resolveOptions(options, {})));
  const both = {speech: {provider: 'elevenlabs'}, translator: {provider: 'deepl'}} as const;
  vi.stubEnv('ELEVENLABS_API_KEY', 'secret').stubEnv('DEEPL_API_KEY', ' ');
  vi.stubEnv('OPENAI_API_KEY', undefined);
  expect(lines(both)).toMatch(
    /^ok: There is a key .*\nfailed: .* → Set DEEPL_API_KEY, or translator/,
  );
  expect(lines({...both, cache: {offline: true}})).toContain('\nwarning:');
  expect(lines({translator: {provider: 'openai'}})).toMatch(/^failed: .*OPENAI_API_KEY/);
  expect(lines({speech: {provider: 'openai', baseUrl: 'http://127.0.0.1:1/v1?secret'}})).toBe(
    'ok: There is no key for the speech service at 127.0.0.1:1, which may need none.',
  );
  expect(lines({github: {repos: ['a/b']}})).toMatch(/^warning: /);
  expect(lines({...both, github: {repos: ['a/b'], token: 'secret'}})).not.toContain('secret');
});

test('models are looked for, and never downloaded', async () => {
  const [hub, models] = [await startHost(reply('')), tempFolder()];
  vi.stubEnv('HF_ENDPOINT', hub.origin).stubEnv('BACKLOT_MODELS', models);
  const lines = async (options: BacklotOptions) =>
    linesOf(await checkModels(testContext(options), ['de', 'en'], 'en'));
  const voice = 'rhasspy/piper-voices/de/de_DE/thorsten/medium/de_DE-thorsten-medium.onnx';
  writeFiles(models, {
    [voice]: '',
    [`${voice}.json`]: JSON.stringify({
      audio: {sample_rate: 22050},
      espeak: {voice: 'de'},
      inference: {noise_scale: 1, length_scale: 1, noise_w: 1},
      phoneme_id_map: {},
    }),
    'Xenova/opus-mt-en-de/config.json': '{}',
  });
  const both = {speech: {provider: 'piper'}, translator: {provider: 'local'}} as const;
  expect(await lines(both)).toMatch(
    /^ok: .* de is de_DE-thorsten-medium\.\nwarning: .*voice for en is not in .*\nwarning: .*model for de is not/,
  );
  expect(await lines({...both, cache: {offline: true}})).toMatch(/^ok: .*\nfailed: .*\nfailed: /);
  expect(await lines({speech: {provider: 'piper', voices: {de: 'Anna'}}})).toMatch(
    /^failed: "Anna" is no Piper voice\. → Name one/,
  );
  const local = (model: string) => lines({translator: {provider: 'local', model}});
  expect(await local(resolve('e2e/toy-marian'))).toMatch(/^ok: .*toy-marian\.$/);
  expect(await local('./absent')).toMatch(/^failed: .*there is no .*config\.json\. → Name another/);
  expect(await lines({speech: {provider: 'openai'}})).toMatch(/^failed: .* → .*speech\.model/);
  expect(hub.requests).toEqual([]);
});

test('a shared folder is read, and left as it is', async () => {
  const root = tempFolder({'newer/v1/layout.json': '{"version": 2}'});
  mkdirSync(join(root, 'team'));
  const line = async (remote: string) =>
    linesOf(await checkSharedCache(testContext({cache: {remote, push: true}}, root)));
  expect(await line('team')).toBe('ok: team can be read and written.');
  expect(readdirSync(join(root, 'team'))).toEqual([]);
  expect(await line('absent')).toMatch(/^failed: .*does not exist\. → Check that it is mounted/);
  expect(await line('newer')).toMatch(/^failed: .*version 2.* → Update/);
});

test('a bucket is only read, and not asked offline', async () => {
  const host = await startHost((response, _, count) =>
    count === 1
      ? response.writeHead(403).end('<Error><Code>AccessDenied</Code></Error>')
      : response.end('{}'),
  );
  vi.stubEnv('AWS_ENDPOINT_URL', host.origin).stubEnv('AWS_ENDPOINT_URL_S3', undefined);
  vi.stubEnv('AWS_PROFILE', undefined).stubEnv('AWS_EC2_METADATA_DISABLED', 'true');
  vi.stubEnv('AWS_ACCESS_KEY_ID', 'id').stubEnv('AWS_SECRET_ACCESS_KEY', 'secret');
  const line = async (offline: boolean) =>
    linesOf(
      await checkSharedCache(testContext({cache: {remote: 's3://team', push: true, offline}})),
    );
  expect([await line(true), host.requests]).toEqual([expect.stringMatching(/^skipped/), []]);
  expect(await line(false)).toMatch(/^failed: .*AccessDenied.* → Check the credentials/);
  expect(await line(false)).toMatch(/^ok: .*Writing was not tried/);
  expect(new Set(host.requests.map(({method}) => method))).toEqual(new Set(['GET']));
});

test('disk space', () => {
  const root = tempFolder({file: ''});
  const folders = {videos: join(root, 'output/new'), segments: root};
  const lineWith = (megabytes: number) => linesOf(checkDisks(folders, () => megabytes * 2 ** 20));
  expect(lineWith(3072)).toBe('ok: 3 GB free for videos and segments.');
  expect(lineWith(500)).toMatch(/^warning: 500 MB .* → Make room/);
  expect(lineWith(50)).toMatch(/^failed: 50 MB .* → Make room/);
  expect(linesOf(checkDisks({videos: join(root, 'file/output')}))).toMatch(
    /^failed: .*file cannot be written.*\n\w+: [\d.]+ [MG]B free/,
  );
});

test('FFmpeg is optional', async () => {
  expect(linesOf(await checkFfmpeg('.'))).toMatch(/^ok: .*libx264/);
  vi.stubEnv('FFMPEG_PATH', process.execPath);
  expect(linesOf(await checkFfmpeg('.'))).toMatch(/^warning: There is none .* → Set FFMPEG_PATH/);
});
