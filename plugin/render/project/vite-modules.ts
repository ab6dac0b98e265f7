// Lets esbuild bundle what the dev server would serve. The project's own modules come through Vite,
// with all of its plugins. Packages come straight from the disk, as they do when Vite pre-bundles them.
import {builtinModules} from 'node:module';
import {basename, dirname} from 'node:path';
import type {OnResolveArgs, OnResolveResult, Plugin, PluginBuild} from 'esbuild';
import {normalizePath, type Rollup, type ViteDevServer} from 'vite';
import {hostIn, MOTION_CANVAS} from '../../host.js';
import {isRuntimeFile} from '../../slots.js';
import {VENDOR_ROUTE} from './vendor-route.js';
import {instrument} from './instrument.js';
import {portableFrom} from './portable.js';

export const VITE_NAMESPACE = 'vite';

// These change with every server or request, and are the page's means rather than its content.
const LEFT_TO_SERVER = /^\/(@vite\/(client|env)|@backlot\/[\w-]+\.js)$/;
const NEEDS_VITE =
  /\?|^virtual:|backlot\.slot\.js$|\.(css|s[ac]ss|less|styl|svg|png|jpe?g|gif|webp|woff2?|[ot]tf|wasm|glsl)$/;
const OWN_OR_STYLE = /^\0(virtual:)?backlot|[?&]scene\b|\.(css|s[ac]ss|less|styl)($|\?)/;
const BUILT_IN = new RegExp(`^(node:.*|${builtinModules.join('|')})$`);

export interface ViteModule {
  id: string;
  code: string;
  map?: Rollup.SourceMap | {mappings: ''} | null;
  /** False for a stylesheet, and for what we generate. */
  isOwn?: boolean;
}

/** `modules` fills with those that come through Vite, by their path in esbuild's namespace for them. */
export function viteModules(
  server: ViteDevServer,
  modules: Map<string, ViteModule>,
  leftOut: string[],
): Plugin {
  const {config, moduleGraph, pluginContainer} = server;
  const portable = portableFrom(config.root);
  const {name: host, packages} = hostIn(config);
  const isFork = host !== MOTION_CANVAS.name;
  // Canvas Commons keeps itself from being pre-bundled, but needs no plugin.
  const plain = ['motion-backlot', ...(isFork ? [packages.core, packages.nodes] : [])];
  const excluded = (config.optimizeDeps.exclude ?? []).filter(name => !plain.includes(name));
  const isPlainFile = (id: string): boolean =>
    /\.[cm]?js$/.test(id) &&
    (isRuntimeFile(id) ||
      (id.includes('/node_modules/') &&
        !excluded.some(name => id.includes(`/node_modules/${name}/`))));
  const withoutBase = (url: string): string =>
    url.startsWith(config.base) ? url.slice(config.base.length - 1) : url;

  function place(id: string, url = id): OnResolveResult {
    const file = id.replace(/\?v=\w+$/, '');
    if (isPlainFile(file)) return {path: file};
    return {path: id.replace('\0', '\\0'), namespace: VITE_NAMESPACE, pluginData: {id, url}};
  }

  /** Vite has turned each import of a module that it served into a URL. */
  async function resolveUrl({path}: OnResolveArgs): Promise<OnResolveResult> {
    const url = withoutBase(path)
      .replace(/^\/@id\/(__x00__)?/, (_, isVirtual) => (isVirtual ? '\0' : ''))
      .replace(/([?&])import=?(&|$)/, '$1')
      .replace(/[?&]$/, '');
    if (LEFT_TO_SERVER.test(url) || /^(https?:|data:|\/\/)/.test(path))
      return {path, external: true};
    const node = await moduleGraph.ensureEntryFromUrl(url);
    return place(node.id!, node.url);
  }

  /** Undefined leaves it to esbuild. */
  async function resolveFromPackage({
    path,
    importer,
  }: OnResolveArgs): Promise<OnResolveResult | undefined> {
    if (leftOut.some(name => `${path}/`.startsWith(`${name}/`))) return undefined;
    const resolved = await pluginContainer.resolveId(path, normalizePath(importer));
    if (resolved?.id.startsWith('__vite-browser-external')) return {path, namespace: 'empty'};
    return resolved && !resolved.external ? place(resolved.id) : undefined;
  }

  async function load({id, url}: {id: string; url: string}): Promise<ViteModule> {
    const {code = '', map} = (await server.transformRequest(url)) ?? {};
    if (OWN_OR_STYLE.test(id)) return {id, code, map};
    const served =
      config.base + (url.startsWith('/') ? url.slice(1) : `@id/${url.replace('\0', '__x00__')}`);
    return {id, map, isOwn: true, code: instrument({name: portable.nameOf(id), url: served, code})};
  }

  // Vite has two aliases of its own. Our imports of Motion Canvas are redirected to its fork.
  const isRedirecting =
    config.resolve.alias.length > 2 || (config.resolve.dedupe ?? []).length > 0 || isFork;
  return {
    name: 'backlot:vite-modules',
    setup(build) {
      const withSideEffects = sideEffectsReader(build);
      for (const options of [{filter: /^/, namespace: VITE_NAMESPACE}, {filter: /^\/@id\//}])
        build.onResolve(options, async args => withSideEffects(await resolveUrl(args)));
      build.onResolve({filter: /\/vendor\/mediabunny[\w-]*\.js$/}, ({path, importer}) =>
        isRuntimeFile(importer)
          ? {path: config.base + VENDOR_ROUTE + basename(path), external: true}
          : undefined,
      );
      for (const filter of [NEEDS_VITE, BUILT_IN, ...(isRedirecting ? [/^[^./]/] : [])])
        build.onResolve({filter, namespace: 'file'}, async args =>
          withSideEffects(await resolveFromPackage(args)),
        );
      build.onLoad({filter: /^/, namespace: 'empty'}, () => ({contents: ''}));
      build.onLoad({filter: /^/, namespace: VITE_NAMESPACE}, async ({path, pluginData}) => {
        const module = modules.get(path) ?? (await load(pluginData as {id: string; url: string}));
        modules.set(path, module);
        return {contents: module.code, loader: 'js'};
      });
    },
  };
}

/**
 * For a path that a plugin resolves, esbuild does not read `sideEffects` in the package. It would
 * then run every file of `@motion-canvas/2d`, and one of its classes before the class that it extends.
 * Whichever import reaches a file first decides, so each must tell.
 */
function sideEffectsReader(
  build: PluginBuild,
): (result?: OnResolveResult) => Promise<OnResolveResult | undefined> {
  const probes = new Map<string, Promise<{sideEffects: boolean}>>();
  return async result => {
    if (!result?.path || result.namespace || result.external) return result;
    const {path} = result;
    const options = {
      resolveDir: dirname(path),
      kind: 'import-statement',
      namespace: 'probe',
    } as const;
    if (!probes.has(path)) probes.set(path, build.resolve(`./${basename(path)}`, options));
    return {...result, sideEffects: (await probes.get(path)!).sideEffects};
  };
}
