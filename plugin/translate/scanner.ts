import {readFile} from 'node:fs/promises';
import type {UserConfig} from 'vite';
import type {GetContext} from '../context.js';
import {applyMasks, findMarkers} from './markers.js';

/**
 * Vite looks for dependencies without running any transform, and a marker in JSX text is a syntax
 * error to it. It only wants the imports, so masks will do.
 */
export function scannerConfig(configContext: unknown, getContext: GetContext): UserConfig {
  function mask(code: string): string | undefined {
    const markers = findMarkers(code, getContext().dictionaries.options);
    return markers.length ? applyMasks(code, markers) : undefined;
  }
  const name = 'backlot:mask-markers';
  const isOurs = (path: string): boolean =>
    /\.[jt]sx$/.test(path) && !path.includes('node_modules');

  // From version 8 on, Vite scans with Rolldown.
  if ((configContext as {meta?: {rolldownVersion?: string}} | undefined)?.meta?.rolldownVersion) {
    const load = async (path: string): Promise<string | undefined> =>
      isOurs(path) ? mask(await readFile(path, 'utf8')) : undefined;
    return {optimizeDeps: {rolldownOptions: {plugins: [{name, load}]}}} as UserConfig;
  }
  return {
    optimizeDeps: {
      esbuildOptions: {
        plugins: [
          {
            name,
            setup: build =>
              build.onLoad({filter: /\.[jt]sx$/, namespace: 'file'}, async ({path}) => {
                const contents = isOurs(path) ? mask(await readFile(path, 'utf8')) : undefined;
                return contents === undefined ? undefined : {contents, loader: 'tsx'};
              }),
          },
        ],
      },
    },
  };
}
