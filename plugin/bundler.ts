// A render joins the project into one script with esbuild. Vite brings that along up to version 7.
import {createRequire} from 'node:module';
import {join} from 'node:path';
import type * as Esbuild from 'esbuild';
import {renderError} from '../runtime/errors.js';

export const NO_BUNDLER =
  'Rendering needs esbuild, which Vite 8 no longer brings along. Run "npm install -D esbuild".';

/** The path of Vite's own esbuild, or else of the project's. */
export function findBundler(root: string): string | undefined {
  const resolveFrom = (file: string | undefined, name: string): string | undefined => {
    try {
      return file && createRequire(file).resolve(name);
    } catch {
      return undefined;
    }
  };
  return (
    resolveFrom(resolveFrom(import.meta.url, 'vite/package.json'), 'esbuild') ??
    resolveFrom(join(root, 'package.json'), 'esbuild')
  );
}

export function loadBundler(root: string): typeof Esbuild {
  const path = findBundler(root);
  if (!path) throw renderError('project', NO_BUNDLER);
  return createRequire(import.meta.url)(path) as typeof Esbuild;
}
