// A project in one locale as one shaken script, which loads several times faster than Vite's modules.
import {SourceMap, type SourceMapping, type SourceMapPayload} from 'node:module';
import {basename, relative, resolve} from 'node:path';
import type {ViteDevServer} from 'vite';
import {hashOf} from '../hash.js';
import {buildShaken} from './esbuild.js';
import {describeFiles} from './package-files.js';
import type {Trait} from '../bundle/module-traits.js';
import {portableFrom} from './portable.js';
import {SCENE_ENTRY} from '../bundle/scene-exports.js';
import {VITE_NAMESPACE, type ViteModule} from './vite-modules.js';

export interface BundledModule {
  /** Vite's own. Absent for a package's file. */
  id?: string;
  /** Absent for a package's file. `Bundle.packages` covers those. */
  hash?: string;
  /** For the project's own module: a hash that stays when scenes are added, moved or removed. */
  hashWithoutScenes?: string;
  imports: string[];
  /** Present for the project's own code. */
  traits?: Set<Trait>;
}

export interface Bundle {
  /** By file name. The page starts with `entry.js`, and loads the others when it needs them. */
  files: Map<string, string>;
  /** By a name that is the same in every checkout, or for a package's file by path. The entry is first, and the others are in the order in which they run. */
  modules: Map<string, BundledModule>;
  /** A hash of every file of every package that the project can reach. */
  packages: string;
  /** The paths of those that read the clock. */
  clockReaders: Set<string>;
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
  // A price list's date is that of its file, which each checkout sets anew.
  const readsDate = [...served.values()].some(
    ({traits, code}) => traits && code.includes('fetchedAt'),
  );
  const hashOfCode = (code: string): string =>
    hashOf(
      portable.textOf(readsDate ? code : code.replace(/(?<=fetchedAt\W{1,6})\d{4}-[\d:.TZ-]+/, '')),
    );
  const modules = new Map<string, BundledModule>();
  for (const path of new Set([entryPath, ...Object.keys(metafile.inputs)])) {
    const {id, code, traits, codeWithoutScenes, sceneFiles} = viteModuleAt(path) ?? {};
    const imports = metafile.inputs[path]!.imports.flatMap(({path, external}) =>
      external ? path : (idOf(path) === SCENE_ENTRY && sceneFiles) || idOf(path),
    );
    modules.set(idOf(path), {
      id,
      hash: code === undefined ? undefined : hashOfCode(code),
      hashWithoutScenes: codeWithoutScenes && hashOfCode(codeWithoutScenes),
      imports,
      traits,
    });
  }
  const {hash, clockReaders} = describeFiles(
    [...modules].flatMap(([id, {hash}]) => (hash ? [] : id)),
  );
  const files = new Map(outputFiles.map(file => [basename(file.path), file.text]));

  const mayUseStorage = [...files.values()].some(text =>
    /\b(localStorage|indexedDB|document\.cookie|caches\.open)\b/.test(text),
  );

  function locate(file: string, line: number, column: number): string | undefined {
    const place = placeIn(JSON.parse(files.get(`${file}.map`) ?? 'null'), line - 1, column - 1);
    const module = place && viteModuleAt(place.source);
    if (!module?.traits || module.id.includes('/node_modules/')) return undefined;
    const written = placeIn(module.map, place!.line, place!.column);
    const name = relative(root, module.id.split('?')[0]!).replaceAll('\\', '/');
    return written ? `${name}:${written.line + 1}` : name;
  }

  return {
    files,
    modules,
    // Our command line sets that variable, and the Node API does not.
    packages: hashOf([
      hash,
      {...env, VITE_CJS_IGNORE_WARNING: undefined},
      define,
      optimizeDeps.esbuildOptions?.define,
    ]),
    clockReaders,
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
