import {existsSync, mkdirSync, symlinkSync} from 'node:fs';
import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import {build, type BuildOptions, type Rollup} from 'vite';
import type {BacklotOptions} from '../option-types.js';
import {recordingLogger} from './logger.js';
import {tempFolder, writeFiles, type Files} from './temp-folder.js';

const CHECKOUT = join(import.meta.dirname, '../..');

/** Makes `motion-backlot` resolve to this checkout's build. */
export function linkPackage(root: string) {
  if (existsSync(join(root, 'node_modules/motion-backlot'))) return;
  mkdirSync(join(root, 'node_modules'), {recursive: true});
  symlinkSync(CHECKOUT, join(root, 'node_modules/motion-backlot'), 'junction');
}

/** Builds `main.ts` with the built plugin, and runs the result. */
export async function buildProject(
  files: Files,
  options: BacklotOptions = {},
  settings: BuildOptions = {},
  root = tempFolder(),
) {
  writeFiles(root, files);
  linkPackage(root);
  const logs: string[] = [];
  const {backlot} = await import(pathToFileURL(join(CHECKOUT, 'dist/plugin/vite.js')).href);
  const {output} = (await build({
    root,
    configFile: false,
    customLogger: recordingLogger(logs),
    plugins: [backlot(options)],
    build: {
      write: false,
      minify: false,
      rollupOptions: {input: join(root, 'main.ts'), preserveEntrySignatures: 'strict'},
      ...settings,
    },
  })) as Rollup.RollupOutput;
  const [{code, map}] = output;
  const folder = tempFolder({'main.mjs': code.replace(/^\/\/# sourceMappingURL=.*/m, '')});
  return {
    code,
    map,
    logs,
    exports: await import(pathToFileURL(join(folder, 'main.mjs')).href),
  };
}
