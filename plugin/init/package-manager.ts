import {existsSync} from 'node:fs';
import {dirname, join} from 'node:path';
import type {Manifest} from './manifest.js';

export const LOCK_FILES: Record<string, string> = {
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'package-lock.json': 'npm',
};

/** The one that the project names or has used, or else the one that started us. */
export function packageManagerOf(folder: string, {packageManager}: Manifest): string {
  const nameIn = (text: unknown): string | undefined =>
    /^(npm|pnpm|yarn|bun)\b/.exec(String(text))?.[0];
  return (
    nameIn(packageManager) ?? lockedBy(folder) ?? nameIn(process.env.npm_config_user_agent) ?? 'npm'
  );
}

/** A workspace has its lock file further up. */
function lockedBy(folder: string): string | undefined {
  const file = Object.keys(LOCK_FILES).find(name => existsSync(join(folder, name)));
  if (file) return LOCK_FILES[file];
  return dirname(folder) === folder ? undefined : lockedBy(dirname(folder));
}
