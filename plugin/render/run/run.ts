// One call of `render` or `sync`: its server, its jobs, and what they share.
import type {PageJob} from '../../../runtime/render/protocol.js';
import type {BrowserKeeper} from '../../browser/browser-keeper.js';
import {readDataRows} from '../../rows/data-rows.js';
import type {Warn} from '../../warn.js';
import {findWorkspace, type Workspace} from '../../workspace/workspace.js';
import {AssetWatch} from './asset-watch.js';
import {planJobs, type Job} from './jobs.js';
import type {RunOptions} from '../options.js';
import {ProjectServer} from '../project/project-server.js';
import {selectProjects} from '../project/projects.js';
import {describeEnvironment, type Environment} from '../store/environment.js';

export interface Run {
  workspace: Workspace;
  server: ProjectServer;
  browser: BrowserKeeper;
  assets: AssetWatch;
  /** Of every shard. */
  jobs: Job[];
  pageJob: PageJob;
  /** Goes over `speech.timing`. */
  timing?: RunOptions['timing'];
  environment: Promise<Environment>;
  signal: AbortSignal;
}

interface Surroundings {
  browser: BrowserKeeper;
  /** The port that an offline browser has been told it may reach. */
  port: number;
  signal: AbortSignal;
  warn: Warn;
}

/** Opens the project, lists its jobs, and closes the server whatever `work` does. */
export async function withRun<T>(
  options: RunOptions,
  {browser, port, signal, warn}: Surroundings,
  work: (run: Run) => Promise<T>,
): Promise<T> {
  const workspace = await findWorkspace(options);
  const data =
    options.data === undefined ? undefined : readDataRows(workspace.givenPath(options.data), warn);
  const {offline, withoutNarration} = options;
  const server = await ProjectServer.create({workspace, offline, withoutNarration, warn});
  try {
    await server.listen(port);
    const {
      dictionaries,
      options: {cache},
    } = server.context;
    browser.prepare(cache.offline ? server.host : undefined);
    const all = dictionaries.locales.length ? dictionaries.locales : [dictionaries.locale];
    const locales = (options.locale ?? [dictionaries.locale]).flatMap(name =>
      name === 'all' ? all : all.includes(name) ? name : dictionaries.checkLocale(name),
    );
    const jobs = planJobs(
      selectProjects(server.projects, options.project ?? [], workspace),
      [...new Set(locales)],
      {data, sizes: options.size},
    );
    const assets = new AssetWatch(server.context, options.frozen);
    const environment = browser.version().then(describeEnvironment);
    environment.catch(() => undefined);
    const {fps, scale, longerSide, motionBlur, output, ignoreErrors, timeout} = options;
    const patience = timeout * 1000;
    const pageJob = {fps, scale, longerSide, motionBlur, output, ignoreErrors, patience};
    return await work({
      workspace,
      server,
      browser,
      assets,
      jobs,
      pageJob,
      timing: options.timing,
      environment,
      signal,
    });
  } finally {
    await server.close();
  }
}
