import {statSync} from 'node:fs';
import type {ModuleNode, ViteDevServer} from 'vite';

// Milliseconds. The watcher drops a file's second change within 50.
const DEAF_TIME = 100;

/** Calls `onMissed` for what starts no hot update by itself: a new file, a deleted one, and a quick second save. */
export function onEverySave(
  watcher: ViteDevServer['watcher'],
  isWatched: (file: string) => boolean,
  onMissed: () => void,
): void {
  const versionOf = (file: string): string => {
    const stats = statSync(file, {throwIfNoEntry: false});
    return stats?.isFile() ? `${stats.mtimeMs} ${stats.size}` : '';
  };
  for (const event of ['add', 'unlink', 'change']) {
    watcher.on(event, (file: string) => {
      if (!isWatched(file)) return;
      const seen = versionOf(file);
      setTimeout(() => versionOf(file) !== seen && onMissed(), DEAF_TIME).unref();
      if (event !== 'change') onMissed();
    });
  }
}

export function reloadPages({moduleGraph, ws}: ViteDevServer, stale: ModuleNode[]): void {
  for (const module of stale) moduleGraph.invalidateModule(module);
  ws.send({type: 'full-reload'});
}

/** Vite sends no update for a module that has never compiled, so its page would stay broken. */
export function reloadIfNeverCompiled(server: ViteDevServer, stale: ModuleNode[]): void {
  if (stale.some(module => module.isSelfAccepting === undefined)) reloadPages(server, stale);
}
