// The shared cache, and the room on each disk that a render writes to.
import {accessSync, constants, existsSync, statfsSync, statSync} from 'node:fs';
import {dirname, resolve} from 'node:path';
import {describeSize} from '../../runtime/units.js';
import type {Context} from '../context.js';
import {explain, failed, ok, skipped, warning, type Check} from './check.js';

const SHARED = 'Shared cache';
// Bytes. With less than the first, even a short render is likely to fail.
const [LEAST_ROOM, AMPLE_ROOM] = [200 * 2 ** 20, 2 * 2 ** 30];

/** It only reads, since S3 charges for writes and a store keeps them. */
export async function checkSharedCache({
  root,
  shared,
}: Pick<Context, 'root' | 'shared'>): Promise<Check> {
  if (!shared) return ok(SHARED, 'The config names none.');
  const {team} = shared;
  if (!team.isInReach) return skipped(SHARED, `${team.name} is not asked in offline mode.`);
  try {
    await team.check(false);
  } catch (error) {
    return failed(SHARED, ...explain(error, 'Check cache.remote.'));
  } finally {
    await team.close();
  }
  if (!team.pushes) return ok(SHARED, `${team.name} can be read.`);
  if (team.name.startsWith('s3://'))
    return ok(SHARED, `${team.name} can be read. Writing was not tried.`);
  return canWrite(resolve(root, team.name))
    ? ok(SHARED, `${team.name} can be read and written.`)
    : failed(
        SHARED,
        `${team.name} cannot be written.`,
        'Check your rights in it, or turn cache.push off.',
      );
}

/** `folders` are by what they are for, and need not exist. There is one line for each disk. */
export function checkDisks(
  folders: Record<string, string>,
  freeBytesIn = freeBytesOnDisk,
): Check[] {
  const disks = new Map<number, {path: string; uses: string[]}>();
  const refusals: Check[] = [];
  for (const [use, folder] of Object.entries(folders)) {
    const path = nearestExisting(resolve(folder));
    const stats = statSync(path);
    if (!stats.isDirectory() || !canWrite(path))
      refusals.push(
        failed(
          'Disk',
          `${path} cannot be written, and is for ${use}.`,
          'Check that it is a folder, and your rights in it.',
        ),
      );
    disks.set(stats.dev, disks.get(stats.dev) ?? {path, uses: []});
    disks.get(stats.dev)!.uses.push(use);
  }
  const rooms = [...disks.values()].map(({path, uses}) => {
    const free = freeBytesIn(path);
    const message = `${describeSize(free)} free for ${new Intl.ListFormat('en-GB').format(uses)}.`;
    if (free >= AMPLE_ROOM) return ok('Disk', message);
    const remedy = `Make room on the disk of ${path}. A long render can take ${describeSize(AMPLE_ROOM)}.`;
    return (free < LEAST_ROOM ? failed : warning)('Disk', message, remedy);
  });
  return [...refusals, ...rooms];
}

function freeBytesOnDisk(path: string): number {
  const {bavail, bsize} = statfsSync(path);
  return bavail * bsize;
}

function nearestExisting(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));
}

function canWrite(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
