import {stripVTControlCharacters} from 'node:util';
import type * as Esbuild from 'esbuild';
import type {ViteDevServer} from 'vite';
import {renderError, messageOf} from '../../../runtime/errors.js';
import {HEAVY_DEPENDENCIES} from '../../../runtime/motion-canvas/vite-plugin.js';
import {loadBundler} from '../../bundler.js';
import {hostIn} from '../../host.js';
import {describeUnfitHost} from '../../host-versions.js';
import {VITE_NAMESPACE, viteModules, type ViteModule} from './vite-modules.js';

type Built = Esbuild.BuildResult<{write: false; metafile: true}>;

/** Reading a package only to shake it out again takes most of the time, so the heavy ones wait until they prove needed. */
export async function buildShaken(
  server: ViteDevServer,
  entry: string,
  served: Map<string, ViteModule>,
): Promise<Built> {
  const light = await build(server, entry, served, HEAVY_DEPENDENCIES);
  const imported = Object.values(light.metafile.outputs).flatMap(({imports}) =>
    imports.map(({path}) => `${path}/`),
  );
  const unused = HEAVY_DEPENDENCIES.filter(
    name => !imported.some(path => path.startsWith(`${name}/`)),
  );
  return unused.length === HEAVY_DEPENDENCIES.length ? light : build(server, entry, served, unused);
}

function build(
  server: ViteDevServer,
  entry: string,
  served: Map<string, ViteModule>,
  leftOut: string[],
): Promise<Built> {
  const {root, env, optimizeDeps, resolve: resolving} = server.config;
  const own = optimizeDeps.esbuildOptions ?? {};
  return loadBundler(root)
    .build({
      ...own,
      absWorkingDir: root,
      entryPoints: {entry},
      outdir: 'bundle',
      bundle: true,
      external: leftOut,
      splitting: true,
      write: false,
      metafile: true,
      format: 'esm',
      target: 'esnext',
      charset: 'utf8',
      logLevel: 'silent',
      sourcemap: 'external',
      sourcesContent: false,
      tsconfigRaw: {},
      preserveSymlinks: resolving.preserveSymlinks,
      mainFields: ['browser', 'module', 'jsnext:main', 'main'],
      conditions: ['module', 'development', ...resolving.conditions],
      define: {
        'process.env.NODE_ENV': JSON.stringify(process.env.NODE_ENV ?? 'development'),
        ...own.define,
      },
      banner: {js: `import.meta.env = ${JSON.stringify(env)};`},
      plugins: [viteModules(server, served, leftOut), ...(own.plugins ?? [])],
    })
    .catch((error: Partial<Esbuild.BuildFailure>) => {
      const [{text, location} = {text: messageOf(error), location: null}] = error.errors ?? [];
      const place =
        location && !location.file.startsWith(`${VITE_NAMESPACE}:`)
          ? ` (in ${location.file}:${location.line})`
          : '';
      const problem = stripVTControlCharacters(text).replaceAll('\0', '') + place;
      const cause =
        /@(motion-canvas|canvas-commons)/.test(text) &&
        describeUnfitHost(root, hostIn(server.config));
      throw renderError('compile', cause ? `${cause}\n${problem}` : problem);
    });
}
