// Runs every check that can be run. One that breaks is a failed line, and the others go on.
import {existsSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {dirname, resolve} from 'node:path';
import {pluggedHost} from '../host.js';
import type {GlobalFlags, Project} from '../loaded-project.js';
import {packageOf} from '../workspace/workspace.js';
import {explain, failed, ok, skipped, type Check} from './check.js';
import {checkConfig} from './config-check.js';
import {checkEncoders, checkFfmpeg} from './encoder-checks.js';
import {checkFonts, localesOf} from './font-checks.js';
import {checkModels} from './model-checks.js';
import {withProbePage} from './probe-page.js';
import {checkKeys, checkPeers} from './service-checks.js';
import {checkDisks, checkSharedCache} from './storage-checks.js';
import {checkBundler, checkHost, checkNode, checkOwnInstall, checkVite} from './version-checks.js';

type Checks = Check | Check[];

const NO_CONFIG = 'It depends on the config.';
const NO_BROWSER = 'It needs the browser.';

export async function doctor(flags: GlobalFlags, onCheck: (check: Check) => void): Promise<void> {
  async function run(name: string, check: () => Checks | Promise<Checks>): Promise<void> {
    let checks: Checks;
    try {
      checks = await check();
    } catch (error) {
      checks = failed(name, ...explain(error, 'Mend that, and run this again.'));
    }
    [checks].flat().forEach(check => onCheck(check));
  }

  const [config, project] = await checkConfig(flags);
  const root = project?.context.root ?? likelyRoot(flags);
  const withProject = (
    name: string,
    check: (project: Project) => Checks | Promise<Checks>,
  ): Promise<void> => run(name, () => (project ? check(project) : skipped(name, NO_CONFIG)));

  onCheck(checkNode());
  onCheck(checkOwnInstall(root));
  const host = project && pluggedHost(project.config);
  const hasVideos = !project || !!host;
  onCheck(checkHost(root, hasVideos, host));
  onCheck(checkVite(root, host));
  if (hasVideos) await run('esbuild', () => checkBundler(root));
  onCheck(config);
  await run('Browser', () =>
    withProbePage(async page => {
      onCheck(ok('Browser', page.browser));
      await run('Encoders', () => checkEncoders(page));
      await withProject('Fonts', project => checkFonts(page, project));
      return [];
    }).catch((error: unknown) => [
      failed('Browser', ...explain(error, 'Set CHROME_PATH to another browser.')),
      ...['Encoders', 'Fonts'].map(name => skipped(name, NO_BROWSER)),
    ]),
  );
  await run('FFmpeg', () => checkFfmpeg(root));
  await withProject('Packages', ({context}) => checkPeers(root, context.options));
  await withProject('Keys', ({context}) => checkKeys(context.options));
  await withProject('Models', ({context}) =>
    checkModels(context, localesOf(context.dictionaries), context.dictionaries.defaultLocale),
  );
  await withProject('Shared cache', ({context}) => checkSharedCache(context));
  await run('Disk', () => checkDisks(foldersOf(root, project)));
}

/** For a config that does not load. */
function likelyRoot({config}: GlobalFlags): string {
  if (config === undefined || !existsSync(config)) return resolve('.');
  const beside = dirname(resolve(config));
  try {
    return packageOf(beside) ?? beside;
  } catch {
    return beside;
  }
}

function foldersOf(root: string, project?: Project): Record<string, string> {
  return {
    videos: resolve(project?.workspace.folder ?? root, 'output'),
    ...(project && {
      'the cache': project.context.store.folder,
      segments: resolve(root, project.context.options.render.cachePath),
    }),
    'temporary files': tmpdir(),
  };
}
