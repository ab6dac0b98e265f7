import ffmpeg from '@motion-canvas/ffmpeg';
import motionCanvas from '@motion-canvas/vite-plugin';
import {backlot} from 'motion-backlot/vite';
import {defineConfig} from 'vite';
import {appPage} from './playground/app-plugin';
import {
  DEMO_GITHUB_API,
  DEMO_HOST,
  DEMO_KEYS,
  DEMO_TLS_HOST,
  demoHost,
} from './playground/demo-host/plugin';

/** Motion Canvas's plugins are CommonJS, so an ES module finds their factories at `.default`. */
function factory<T>(module: T): T {
  return (module as {default: T}).default;
}

export default defineConfig({
  // Beside this file, so that the copies which tests run do not share pre-bundled dependencies.
  cacheDir: 'node_modules/.vite',
  // Motion Canvas scans only the project. What Vite finds later costs a reload of every page.
  optimizeDeps: {
    entries: ['playground/app/index.html'],
    // No scan sees these: they are behind `?scene` and `?project`, which the app loads late.
    include: [
      '@codemirror/language',
      '@motion-canvas/2d',
      '@motion-canvas/2d/lib/jsx-dev-runtime',
      '@motion-canvas/ffmpeg/lib/client',
      '@motion-canvas/ui',
    ],
  },
  plugins: [
    factory(motionCanvas)({project: './playground/project.ts'}),
    factory(ffmpeg)(),
    backlot({
      // #region shown
      // Offline needs no option: a cached URL asks no host.
      proxy: {
        allow: [DEMO_HOST, DEMO_TLS_HOST],
        ca: DEMO_KEYS.root.cert,
        pins: {[DEMO_TLS_HOST]: [DEMO_KEYS.original.pin]},
      },
      // #endregion
      github: {baseUrl: DEMO_GITHUB_API},
      prices: {source: 'playground/prices'},
      translate: {directory: 'playground/locales'},
    }),
    demoHost(),
    appPage(),
  ],
});
