// A slot is a runtime module that works alone, and that a plugin replaces with a better one.
import {fileURLToPath} from 'node:url';
import type {Plugin, Rollup} from 'vite';
import {startsInFolder} from './paths.js';

const SLOT = './backlot.slot.js';

export const RUNTIME_FOLDER = fileURLToPath(new URL('../runtime/', import.meta.url)).replaceAll(
  '\\',
  '/',
);

/** `folder` narrows it to one of the runtime's, and ends in a slash. */
export function isRuntimeFile(path: string, folder = ''): boolean {
  return startsInFolder(path, RUNTIME_FOLDER + folder);
}

/** The path of a runtime module as a string literal, for use in generated code. */
export function runtimeImport(path: string): string {
  return JSON.stringify(RUNTIME_FOLDER + path);
}

export function slotId(feature: string): string {
  return `\0backlot:${feature}`;
}

export function isSlotOf(feature: string, source: string, importer = ''): boolean {
  if (source === SLOT) return importer.includes(`/runtime/${feature}/`);
  return source === `../${feature}/backlot.slot.js` && importer.includes('/runtime/');
}

export type GenerateSlot = (this: Rollup.PluginContext) => string | Promise<string>;

/** Hooks that fill the slot of `runtime/<feature>/`. */
export function fillSlot(
  feature: string,
  generate: GenerateSlot,
): Pick<Plugin, 'enforce' | 'resolveId' | 'load'> {
  return {
    enforce: 'pre',
    resolveId(source, importer, options) {
      return isSlotOf(feature, source, importer) && !options?.ssr ? slotId(feature) : undefined;
    },
    load(id) {
      return id === slotId(feature) ? generate.call(this) : undefined;
    },
  };
}

/** JSON is data to `JSON.parse`, whereas a literal would give `__proto__` a meaning. */
export function toExpression(value: unknown): string {
  return `JSON.parse(${JSON.stringify(JSON.stringify(value))})`;
}
