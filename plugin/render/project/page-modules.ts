// The modules that a render adds to a project, and the settings of its dev server.
import {join, parse} from 'node:path';
import type {Plugin, ResolvedConfig} from 'vite';
import {generateCacheKey} from '../../../runtime/cache/identity.js';
import {isSceneImport, sceneModule} from '../../../runtime/motion-canvas/vite-plugin.js';
import {readMeta} from '../../files/meta-file.js';
import {hostIn} from '../../host.js';
import {isInstalled} from '../../installed.js';
import {narrationImport} from '../../narration/narration-plugin.js';
import {RENDER_PLUGIN} from '../../server/purpose.js';
import {runtimeImport, toExpression} from '../../slots.js';
import {EDITOR_FONTS, vendorRoute} from './vendor-route.js';
import {projectsOf, type ProjectFile} from './projects.js';
import {portableFrom} from './portable.js';

const ENTRY = 'virtual:backlot/render/';

export function entryUrl({name}: ProjectFile): string {
  return `/@id/__x00__${ENTRY}${Buffer.from(name).toString('hex')}`;
}

/** Stands in for Motion Canvas's own loaders, which create and save `.meta` files. */
export function pageModules(folder: string): Plugin {
  let resolved: ResolvedConfig;
  return {
    name: RENDER_PLUGIN,
    enforce: 'pre',
    config: {
      // After every other plugin, and in place, since a merge cannot take a setting away.
      order: 'post',
      handler(config) {
        config.server = {
          ...config.server,
          https: undefined,
          hmr: true,
          open: false,
          origin: undefined,
          preTransformRequests: false,
          warmup: undefined,
          watch: {ignored: () => true},
        };
        // Its own, so that an editor that is open on this project is not disturbed.
        config.cacheDir = join(config.cacheDir ?? 'node_modules/.vite', 'backlot-render');
        // Packages are bundled with the project.
        config.optimizeDeps = {...config.optimizeDeps, noDiscovery: true, include: [], entries: []};
      },
    },
    configResolved: config => void (resolved = config),
    configureServer({config, middlewares}) {
      middlewares.use(vendorRoute(config.base));
    },
    resolveId: source =>
      source.replace('\0', '').startsWith(ENTRY) ? `\0${source.replace('\0', '')}` : undefined,
    // Only the project's own maps are read here, and Vite would make one up for its client.
    transform: (code, id) =>
      id.includes('/node_modules/') ? {code, map: {mappings: ''}} : undefined,
    load(id) {
      if (isSceneImport(id)) return sceneModuleAt(id, resolved);
      if (!id.startsWith(`\0${ENTRY}`)) return undefined;
      const name = Buffer.from(id.slice(ENTRY.length + 1), 'hex').toString();
      return entryModule(
        projectsOf(resolved, folder).find(project => project.name === name)!,
        resolved,
      );
    },
  };
}

function entryModule({path}: ProjectFile, config: ResolvedConfig): string {
  const {base, root} = config;
  const nodes = isInstalled(hostIn(config).packages.nodes, root)
    ? `import * as nodes from ${runtimeImport('motion-canvas/nodes.js')};`
    : 'const nodes = undefined;';
  const facts = {name: parse(path).name, meta: readMeta(path), editorFonts: base + EDITOR_FONTS};
  // Vite's client sets the config's `define`s, and the watchers must be in place before the project loads.
  return `
    import '/@vite/client';
    import ${runtimeImport('render/watchers.js')};
    ${narrationImport(path, root)}
    import settings from ${JSON.stringify(path.replaceAll('\\', '/'))};
    import {isCached} from ${runtimeImport('cache/lookup.js')};
    import {createPageCalls} from ${runtimeImport('render/page-calls.js')};
    ${nodes}
    window.backlotCalls = createPageCalls({...${toExpression(facts)}, settings, isCached, nodes});`;
}

function sceneModuleAt(id: string, config: ResolvedConfig): string {
  const path = id.split('?')[0]!;
  const {name} = parse(path);
  // A scene with no seed gets a random one, and no two renders would be alike.
  const meta = {seed: parseInt(generateCacheKey(name), 16), ...readMeta(path)};
  return sceneModule(
    name,
    portableFrom(config.root).nameOf(id),
    toExpression(meta),
    hostIn(config).packages.core,
  );
}
