import {readdirSync, readFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {join} from 'node:path';
import {afterEach, expect, test, vi} from 'vitest';
import {testContext} from '../testing/context.js';
import {listen} from '../testing/host.js';
import {modelHub} from '../testing/model-hub.js';
import {tempFolder} from '../testing/temp-folder.js';
import {modelsFolder, obtainModelFile} from './model-files.js';

const FILES: Record<string, Buffer> = {
  'maker/model/config.json': Buffer.from('{}'),
  'maker/model/onnx/weights.onnx': Buffer.alloc(3 * 2 ** 20, 7),
};

afterEach(() => vi.unstubAllEnvs());

async function start() {
  const hub = modelHub(name => FILES[name]);
  const {port} = await listen(createServer(hub.listener));
  const folder = tempFolder();
  vi.stubEnv('HF_ENDPOINT', `http://127.0.0.1:${port}/`);
  vi.stubEnv('BACKLOT_MODELS', folder);
  const context = testContext();
  const lines: string[] = [];
  const obtain = async (file: string) =>
    obtainModelFile(context, 'maker/model', file, line => lines.push(line));
  const stored = () =>
    readdirSync(folder, {recursive: true, withFileTypes: true}).filter(entry => entry.isFile());
  return {hub, context, obtain, lines, stored, folder};
}

test('a model is downloaded once, with progress, and stays out of the project', async () => {
  const {hub, context, obtain, lines, folder} = await start();
  const paths = await Promise.all(
    ['onnx/weights.onnx', 'onnx/weights.onnx', 'config.json'].map(obtain),
  );
  expect(paths[0]).toBe(join(folder, 'maker/model/onnx/weights.onnx'));
  expect(readFileSync(paths[0]!).equals(FILES['maker/model/onnx/weights.onnx']!)).toBe(true);
  expect(hub.downloads.sort()).toEqual(Object.keys(FILES));
  expect(lines.at(-1)).toBe('Downloading maker/model/onnx/weights.onnx: 100% of 3 MB');
  expect(readdirSync(context.root)).toEqual([]);

  context.options.cache.offline = true;
  expect(await obtain('config.json')).toBe(paths[2]);
  await expect(obtain('other.json')).rejects.toMatchObject({
    code: 'ERR_OFFLINE',
    message: expect.stringContaining(`copy it to ${join(folder, 'maker/model/other.json')}`),
  });
});

test.each(['config.json', 'onnx/weights.onnx'])(
  '%s is not kept if it has another hash',
  async file => {
    const {hub, obtain, stored} = await start();
    hub.garble = bytes => Buffer.alloc(bytes.length, 1);
    await expect(obtain(file)).rejects.toMatchObject({code: 'ERR_INTEGRITY'});
    expect(stored()).toEqual([]);
  },
);

test('a wrong name is explained, and leads nowhere else', async () => {
  const {obtain} = await start();
  await expect(obtain('none.onnx')).rejects.toThrow('has no public file maker/model/none.onnx');
  await expect(obtain('../../../x')).rejects.toThrow('is no file of a model');
});

test.each([
  ['linux', {}, '/h/.cache'],
  ['linux', {XDG_CACHE_HOME: '/x'}, '/x'],
  ['darwin', {}, '/h/Library/Caches'],
  ['win32', {LOCALAPPDATA: '/l'}, '/l'],
] as const)("on %s with %j, models are in the user's cache", (platform, env, cache) => {
  expect(modelsFolder(env, platform, '/h')).toBe(join(cache, 'motion-backlot/models'));
});
