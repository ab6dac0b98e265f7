// Installs the peers on first use. As dev dependencies they would slow down every clone.
import {existsSync, mkdirSync, rmSync, writeFileSync} from 'node:fs';
import {join, resolve} from 'node:path';
import {run} from '../../support/commands.js';
import {CHECKOUT} from '../../support/project.js';

// Not under node_modules, where Vite would treat the projects and the release as dependencies.
const PEERS = join(CHECKOUT, 'e2e/.tmp/peers');
const NPM_FLAGS = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];

const REVIDEO_VERSION = '0.11.0';
const REVIDEO_PACKAGES = ['core', '2d', 'renderer', 'ui', 'ffmpeg', 'vite-plugin'];

const RELEASE_COMMIT = 'd51b134';
// Not its e2e folder, whose tests Playwright would take for ours.
const RELEASE_FILES =
  '.npmrc package.json package-lock.json tsconfig.build.json plugin runtime scripts';

/** Gives a folder whose subfolders can import Revideo. */
export function installRevideo(): Promise<string> {
  return installOnce(`revideo-${REVIDEO_VERSION}`, async root => {
    writeFileSync(join(root, 'package.json'), '{"private": true}');
    const packages = REVIDEO_PACKAGES.map(name => `@revideo/${name}@${REVIDEO_VERSION}`);
    await run({root}, 'npm', ['install', ...NPM_FLAGS, ...packages]);
  });
}

/** Gives a built checkout of the release, with the dependencies that it was released with. RELEASE may name one. */
export async function installRelease(): Promise<string> {
  if (process.env.RELEASE) return resolve(process.env.RELEASE);
  return installOnce(`release-${RELEASE_COMMIT}`, async root => {
    const archive = ['archive', '-o', join(root, 'source.tar'), RELEASE_COMMIT];
    await run({root: CHECKOUT}, 'git', [...archive, ...RELEASE_FILES.split(' ')]);
    await run({root}, 'tar', ['-xf', 'source.tar']);
    await run({root}, 'npm', ['ci', '--include=dev', ...NPM_FLAGS]);
    await run({root}, process.execPath, ['scripts/build.js']);
  });
}

async function installOnce(
  name: string,
  install: (root: string) => Promise<void>,
): Promise<string> {
  const root = join(PEERS, name);
  // Written last, so that an interrupted install is done again.
  const stamp = join(root, '.installed');
  if (existsSync(stamp)) return root;
  console.log(`Installing ${name}…`);
  rmSync(root, {recursive: true, force: true});
  mkdirSync(root, {recursive: true});
  await install(root);
  writeFileSync(stamp, '');
  return root;
}
