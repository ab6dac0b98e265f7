import {cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {dirname, join} from 'node:path';

export const CHECKOUT = join(import.meta.dirname, '../..');

/** Contents by path from the project's root. */
export type Files = Record<string, string | Uint8Array>;

export interface Project {
  root: string;
  path(...segments: string[]): string;
  write(files: Files): void;
  /** Throws if the file lacks `from`, so that an edit never silently does nothing. */
  edit(file: string, from: string | RegExp, to: string): void;
  remove(): void;
}

/**
 * Makes a throwaway project. In the default place it sees the checkout's node_modules,
 * and `motion-backlot` resolves to the checkout itself.
 */
export function createProject(files: Files = {}, parent = join(CHECKOUT, 'e2e/.tmp')): Project {
  mkdirSync(parent, {recursive: true});
  const root = mkdtempSync(join(parent, 'backlot-'));
  const project: Project = {
    root,
    path: (...segments) => join(root, ...segments),
    write(files) {
      for (const [file, content] of Object.entries(files)) {
        mkdirSync(dirname(project.path(file)), {recursive: true});
        writeFileSync(project.path(file), content);
      }
    },
    edit(file, from, to) {
      const before = readFileSync(project.path(file), 'utf8');
      const after = before.replace(from, to);
      if (after === before) throw new Error(`${file} does not contain ${from}.`);
      project.write({[file]: after});
    },
    remove: () => rmSync(root, {recursive: true, force: true, maxRetries: 3}),
  };
  project.write(files);
  return project;
}

/** The playground and its Vite config, with an empty cache. */
export function copyPlayground(): Project {
  const project = createProject();
  for (const entry of ['playground', 'vite.config.ts']) {
    cpSync(join(CHECKOUT, entry), project.path(entry), {recursive: true});
  }
  return project;
}
