import {createHash} from 'node:crypto';
import {readFileSync, statSync} from 'node:fs';

const known = new Map<string, {stamp: string; hash: string}>();

export function hashOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);
}

/** By content, since a date changes with each install. Empty for what is no file. */
export function hashOfFile(path: string): string {
  const stats = path.includes('\0') ? undefined : statSync(path, {throwIfNoEntry: false});
  if (!stats?.isFile()) return '';
  const stamp = `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
  if (known.get(path)?.stamp !== stamp)
    known.set(path, {stamp, hash: createHash('sha1').update(readFileSync(path)).digest('hex')});
  return known.get(path)!.hash;
}

export function namesThatDiffer(
  one: Record<string, unknown>,
  other: Record<string, unknown>,
): string[] {
  return [...new Set([...Object.keys(one), ...Object.keys(other)])].filter(
    name => one[name] !== other[name],
  );
}
