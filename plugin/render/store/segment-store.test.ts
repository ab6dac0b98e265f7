import {spawnSync} from 'node:child_process';
import {mkdirSync, readdirSync, utimesSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {expect, test} from 'vitest';
import {tempFolder} from '../../testing/temp-folder.js';
import {hashOf} from '../hash.js';
import {SegmentStore} from './segment-store.js';

test('over its size, it drops what was used longest ago, whichever version kept it', async () => {
  const folder = tempFolder();
  const store = new SegmentStore(folder, 3500);
  const earlier = `${hashOf('key')}.${hashOf('versions')}`;
  writeFileSync(join(folder, 'v1', earlier), 'x'.repeat(400));
  utimesSync(join(folder, 'v1', earlier), 0, 0);
  for (const [day, name] of ['first', 'second', 'third'].entries()) {
    store.writeRecord(hashOf(name), 'x'.repeat(1000));
    const date = new Date(2020, 0, day + 1);
    utimesSync(join(folder, 'v1', `${hashOf(name)}.record`), date, date);
  }
  await store.readRecord(hashOf('first'));
  store.writeRecord(hashOf('fourth'), 'x'.repeat(1000));

  const kept = [];
  for (const name of ['first', 'second', 'third', 'fourth'])
    if (await store.readRecord(hashOf(name))) kept.push(name);
  expect(kept).toEqual(['first', 'third', 'fourth']);
  expect(readdirSync(join(folder, 'v1'))).not.toContain(earlier);
});

test('it removes the folders of runs that are dead, here or elsewhere, and no others', () => {
  const parent = tempFolder();
  const folder = join(parent, 'v1');
  const living = new SegmentStore(parent, Infinity);
  const [own] = readdirSync(folder) as [string];
  const {pid: dead} = spawnSync(process.execPath, ['-e', '']);
  const [quiet, busy] = ['quiet1', 'busy12'].map(end => `run-${dead}-00000000-${end}`);
  const killed = [own.replace(String(process.pid), String(dead)), `run-${dead}-abcdef`];
  for (const name of [...killed, quiet!, busy!]) mkdirSync(join(folder, name));
  utimesSync(join(folder, quiet!), 0, 0);

  new SegmentStore(parent, Infinity).close();
  expect(readdirSync(folder).sort()).toEqual([own, busy].sort());
  living.close();
});
