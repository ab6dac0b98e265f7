import {mkdtempSync, readdirSync, rmSync, utimesSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {expect, onTestFinished, test} from 'vitest';
import {hashOf} from '../hash.js';
import type {Versions} from './inputs.js';
import {ResultStore} from './segment-store.js';

const now = (versions: Versions = {}) => ({versionsOf: () => Promise.resolve(versions)});

function emptyFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'backlot-results-'));
  onTestFinished(() => rmSync(folder, {recursive: true}));
  return folder;
}

test('over its size, it drops what was used longest ago', async () => {
  const folder = emptyFolder();
  const store = new ResultStore(folder, 3500);
  for (const [day, name] of ['first', 'second', 'third'].entries()) {
    store.keepValue(hashOf(name), {}, 'x'.repeat(1000));
    const date = new Date(2020, 0, day + 1);
    for (const file of readdirSync(join(folder, 'v1')))
      if (file.startsWith(hashOf(name))) utimesSync(join(folder, 'v1', file), date, date);
  }
  await store.get(hashOf('first'), now());
  store.keepValue(hashOf('fourth'), {}, 'x'.repeat(1000));

  const kept = [];
  for (const name of ['first', 'second', 'third', 'fourth'])
    if (await store.get(hashOf(name), now())) kept.push(name);
  expect(kept).toEqual(['first', 'third', 'fourth']);
});

test('one key has a result for each version of its inputs', async () => {
  const store = new ResultStore(emptyFolder(), Infinity);
  const key = hashOf('scene');
  for (const name of ['Ana', 'Bo']) store.keepValue(key, {'variable:name': name}, name);
  expect(await store.get(key, now({'variable:name': 'Ana'}))).toMatchObject({value: 'Ana'});
  expect(await store.get(key, now({'variable:name': 'Cy'}))).toBeUndefined();
});
