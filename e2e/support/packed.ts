// The packed package, and real installs of it.
import {readFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {run} from './commands.js';
import {test as base} from './fixtures.js';
import {CHECKOUT, createProject, type Project} from './project.js';

export const test = base.extend<object, {tarball: string}>({
  tarball: [
    async ({ownForWorker}, use) => {
      const folder = ownForWorker(createProject({}, tmpdir()));
      const packed = await run(folder, 'npm', ['pack', '--silent', CHECKOUT]);
      await use(folder.path(packed.trim().split('\n').at(-1)!));
    },
    {scope: 'worker', timeout: 120_000},
  ],
});

export async function install(project: Project, packages: string[]): Promise<void> {
  await run(project, 'npm', [
    'install',
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
    ...packages,
  ]);
}

export function versionOf(project: Project, name: string): string {
  const manifest = readFileSync(project.path('node_modules', name, 'package.json'), 'utf8');
  return (JSON.parse(manifest) as {version: string}).version;
}
