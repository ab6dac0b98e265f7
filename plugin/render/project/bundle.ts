// A project in one locale as one shaken script, which loads several times faster than Vite's modules.
import {SourceMap, type SourceMapping, type SourceMapPayload} from 'node:module';
import {basename, relative, resolve} from 'node:path';
import type {ViteDevServer} from 'vite';
import {isRuntimeFile} from '../../slots.js';
import {hashOf, hashOfFile} from '../hash.js';
import {buildShaken} from './esbuild.js';
import {portableFrom} from './portable.js';
import {VITE_NAMESPACE, type ViteModule} from './vite-modules.js';

export interface BundledModule {
  /** Vite's own. Absent for a package's file. */
  id?: string;
  /** Absent for a package's file. `Bundle.packages` covers those. */
  hash?: string;
  imports: string[];
  /** True for the project's own code. */
  isOwn?: boolean;
}

export interface Bundle {
  /** By file name. The page starts with `entry.js`, and loads the others when it needs them. */
  files: Map<string, string>;
  /** By a name that is the same in every checkout, or for a package's file by path. The entry is first, and the others are in the order in which they run. */
  modules: Map<string, BundledModule>;
  /** A hash of every file of every package that the project can reach. */
  packages: string;
  /** A hash of our own code that draws and encodes. */
  renderer: string;
  mayUseStorage: boolean;
  /** For a place in one of `files`, counted from 1: the project's own file and line, if it is in one. */
  locate(file: string, line: number, column: number): string | undefined;
}

/** `entry` is a URL of the dev server, from its base. */
export async function bundleProject(server: ViteDevServer, entry: string): Promise<Bundle> {
  const {root, env, define, optimizeDeps} = server.config;
  const served = new Map<string, ViteModule>();
  const {outputFiles, metafile} = await buildShaken(server, entry, served);

  const viteModuleAt = (path: string): ViteModule | undefined =>
    served.get(path.slice(VITE_NAMESPACE.length + 1));
  const portable = portableFrom(root);
  const idOf = (path: string): string => {
    const id = viteModuleAt(path)?.id;
    return id ? portable.nameOf(id) : resolve(root, path).replaceAll('\\', '/');
  };
  const entryPath = metafile.outputs['bundle/entry.js']!.entryPoint!;
  const modules = new Map<string, BundledModule>();
  for (const path of new Set([entryPath, ...Object.keys(metafile.inputs)])) {
    const {id, code, isOwn} = viteModuleAt(path) ?? {};
    const imports = metafile.inputs[path]!.imports.map(({path, external}) =>
      external ? path : idOf(path),
    );
    const hash = code === undefined ? undefined : hashOf(portable.textOf(code));
    modules.set(idOf(path), {id, hash, imports, isOwn});
  }
  // By content, since a version says nothing of a patched or linked package.
  const packageFiles = [...modules].flatMap(([id, {hash}]) => (hash ? [] : id));
  const hashOfFiles = (paths: string[]): string => hashOf(paths.map(hashOfFile).sort());
  const files = new Map(outputFiles.map(file => [basename(file.path), file.text]));

  const mayUseStorage = [...files.values()].some(text =>
    /\b(localStorage|indexedDB|document\.cookie|caches\.open)\b/.test(text),
  );

  function locate(file: string, line: number, column: number): string | undefined {
    const place = placeIn(JSON.parse(files.get(`${file}.map`) ?? 'null'), line - 1, column - 1);
    const module = place && viteModuleAt(place.source);
    if (!module?.isOwn || module.id.includes('/node_modules/')) return undefined;
    const written = placeIn(module.map, place!.line, place!.column);
    const name = relative(root, module.id.split('?')[0]!).replaceAll('\\', '/');
    return written ? `${name}:${written.line + 1}` : name;
  }

  return {
    files,
    modules,
    // Our command line sets that variable, and the Node API does not.
    packages: hashOf([
      hashOfFiles(packageFiles),
      {...env, VITE_CJS_IGNORE_WARNING: undefined},
      define,
      optimizeDeps.esbuildOptions?.define,
    ]),
    renderer: hashOfFiles(packageFiles.filter(path => isRuntimeFile(path, 'render/'))),
    mayUseStorage,
    locate,
  };
}

/** All count from 0. */
function placeIn(
  map: unknown,
  line: number,
  column: number,
): {source: string; line: number; column: number} | undefined {
  const payload = map as SourceMapPayload | null | undefined;
  const entry = payload?.mappings ? new SourceMap(payload).findEntry(line, column) : {};
  if (!('originalLine' in entry)) return undefined;
  const {originalSource, originalLine, originalColumn} = entry as SourceMapping;
  return {source: originalSource, line: originalLine, column: originalColumn};
}
