// The files of small projects. `options` are those of `backlot()`; null leaves the plugin out.
import type {Page} from '@playwright/test';
import type * as Runtime from '../../runtime/cache/index.js';
import type {Files} from './project.js';

declare global {
  /** The package's main entry point, in pages made by `plainPage`. */
  const backlot: typeof Runtime;
}

function viteConfig(options: object | null, imports = '', plugins = ''): string {
  return `${imports}
    import {backlot} from 'motion-backlot/vite';
    export default {
      // Its own, or projects that run side by side would overwrite each other's.
      cacheDir: 'node_modules/.vite',
      plugins: [${plugins}${options ? `backlot(${JSON.stringify(options)})` : ''}],
    };`;
}

export function htmlPage(script: string, body = ''): string {
  return `<!doctype html><link rel="icon" href="data:,">${body}
    <script type="module" src="${script}"></script>`;
}

/** A Vite page with no Motion Canvas, which is far quicker to open than the editor. */
export function plainPage(options: object | null = {}): Files {
  return {
    'vite.config.ts': viteConfig(options),
    'index.html': htmlPage('./main.js'),
    'main.js': `import * as backlot from 'motion-backlot'; window.backlot = backlot;`,
  };
}

export async function openPlainPage(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await page.waitForFunction(() => 'backlot' in window);
}

/** A Motion Canvas project that plays the given scenes, by name, in order. */
export function motionCanvasProject(
  scenes: Record<string, string>,
  options: object | null = {},
): Files {
  const names = Object.keys(scenes);
  return {
    'vite.config.ts': viteConfig(
      options,
      `import motionCanvas from '@motion-canvas/vite-plugin';`,
      'motionCanvas.default(), ',
    ),
    'src/project.ts': `import {makeProject} from '@motion-canvas/core';
      ${names.map(name => `import ${name} from './scenes/${name}?scene';`).join('\n')}
      export default makeProject({scenes: [${names.join(', ')}]});`,
    ...Object.fromEntries(names.map(name => [`src/scenes/${name}.tsx`, scenes[name]!])),
  };
}
