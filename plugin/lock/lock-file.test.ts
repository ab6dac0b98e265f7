import {readdirSync} from 'node:fs';
import {expect, test} from 'vitest';
import {failure} from '../testing/failure.js';
import {tempFolder} from '../testing/temp-folder.js';
import {LOCK_FILE, writeLock} from './lock-file.js';

test('a lock file that cannot be written says so, and leaves nothing behind', () => {
  const root = tempFolder({[`${LOCK_FILE}/in-the-way`]: ''});
  expect(() => writeLock(root, {locales: ['en'], entries: new Map()})).toThrow(
    failure('ERR_DISK', LOCK_FILE, 'writable'),
  );
  expect(readdirSync(root)).toEqual([LOCK_FILE]);
});
