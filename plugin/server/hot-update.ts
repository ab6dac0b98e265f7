import type {ModuleNode, ViteDevServer} from 'vite';

export function reloadPages({moduleGraph, ws}: ViteDevServer, stale: ModuleNode[]): void {
  for (const module of stale) moduleGraph.invalidateModule(module);
  ws.send({type: 'full-reload'});
}

/** Vite sends no update for a module that has never compiled, so its page would stay broken. */
export function reloadIfNeverCompiled(server: ViteDevServer, stale: ModuleNode[]): void {
  if (stale.some(module => module.isSelfAccepting === undefined)) reloadPages(server, stale);
}
