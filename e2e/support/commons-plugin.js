// Stands in for the Vite plugin of Canvas Commons, as far as its editor and our plugin need one. A
// project's config imports a copy of this file. It saves nothing, and takes the one project src/project.ts.
import {existsSync, readFileSync} from 'node:fs';
import {parse, resolve} from 'node:path';

const OPTIONS = Symbol.for('@canvas-commons/vite-plugin/PLUGIN_OPTIONS');
const EDITOR = 'node_modules/@canvas-commons/editor/dist';
const START = '/@start.js';
const MATHJAX = `adaptors/liteAdaptor handlers/html input/tex input/tex/AllPackages mathjax output/svg`;
const COMMONJS = [
  'parse-svg-path',
  ...MATHJAX.split(' ').map(name => `mathjax-full/js/${name}.js`),
];

/** @param {string} path Of a scene or a project. */
function metaOf(path) {
  const file = path.replace(/\.\w+$/, '.meta');
  return existsSync(file) ? readFileSync(file, 'utf8') : '{}';
}

/** @returns {import('vite').Plugin} */
export default function canvasCommons() {
  const project = resolve('src/project.ts');
  /** @type {string[]} */
  let entryPoints;
  return {
    name: 'canvas-commons',
    config: () => ({
      build: {rollupOptions: {input: {project: `${project}?project`}}},
      // As with the real one, the fork's own files are served as they are.
      optimizeDeps: {
        entries: [project],
        include: [...COMMONJS, '@canvas-commons/editor'],
        exclude: ['@canvas-commons/core', '@canvas-commons/2d', 'preact', '@preact/signals'],
      },
    }),
    configResolved({plugins}) {
      entryPoints = plugins.flatMap(plugin => Reflect.get(plugin, OPTIONS)?.entryPoint ?? []);
    },
    configureServer({middlewares}) {
      const page = `<!doctype html><link rel="icon" href="data:,">
        <link rel="stylesheet" href="/${EDITOR}/style.css">
        <body><script type="module" src="${START}"></script>`;
      middlewares.use((request, response, next) =>
        request.url === '/' ? response.setHeader('content-type', 'text/html').end(page) : next(),
      );
    },
    resolveId: source => (source === START ? START : undefined),
    load(id) {
      const [path = '', query] = id.split('?');
      const {name} = parse(path);
      if (id === START)
        return `import {editor} from '@canvas-commons/editor';
          import project from '/src/project.ts?project';
          editor(project);`;
      if (query === 'project')
        return `${entryPoints.map((entry, index) => `import plugin${index} from '${entry}';`).join('')}
          import {editorBootstrap, MetaFile} from '@canvas-commons/core';
          import config from './${name}';
          const [meta, settings] = ['${name}', 'settings'].map(name => new MetaFile(name, false));
          meta.loadData(${metaOf(path)});
          const plugins = [${entryPoints.map((_, index) => `plugin${index}()`).join()}];
          export default await editorBootstrap('${name}', {core: '0.3.1'}, plugins, config, meta, settings);`;
      if (query === 'scene')
        return `import {ValueDispatcher} from '@canvas-commons/core';
          import description from './${name}';
          description.name = '${name}';
          description.meta.set(${metaOf(path)});
          description.onReplaced = import.meta.hot.data.replaced ??= new ValueDispatcher(description);
          description.onReplaced.current = description;
          import.meta.hot.accept();
          export default description;`;
      return undefined;
    },
  };
}
