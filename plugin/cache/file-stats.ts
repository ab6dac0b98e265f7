import type {Stats} from 'node:fs';

/** Whether what was learned about a file when it had the stats `a` still holds. */
export function isUnchanged(a: Stats | undefined, b: Stats): boolean {
  return (
    a?.ino === b.ino && a.size === b.size && a.mtimeMs === b.mtimeMs && a.ctimeMs === b.ctimeMs
  );
}
