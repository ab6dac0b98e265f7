// Plays every job, fetches what is missing, and brings the lock file up to date.
import {backlotError, renderError, isBacklotError, messageOf} from '../../../runtime/errors.js';
import type {Finding} from '../../../runtime/findings.js';
import {describeCount} from '../../../runtime/units.js';
import type {StoredEntry} from '../../cache/meta-file.js';
import {JobFindings} from '../../findings/job-findings.js';
import {readLock, writeLock, type Lock} from '../../lock/lock-file.js';
import {updatedLock, type UsedEntry} from '../../lock/update.js';
import {Estimate, type UnsentLine} from '../../speech/estimate.js';
import {findAssets} from './find-assets.js';
import {nameOf} from '../run/jobs.js';
import type {Run} from '../run/run.js';
import type {JobName} from '../types.js';

export interface SyncOptions {
  frozen?: boolean;
  strict?: boolean;
  prune?: boolean;
  dryRun?: boolean;
}

export interface SyncListeners {
  onProgress(done: number, total: number, fetched: StoredEntry[]): void;
  onFinding(finding: Finding): void;
  onFailure(job: JobName, message: string): void;
}

export interface Synced {
  lock: Lock;
  fetched: StoredEntry[];
  /** With `dryRun`, those that would have been. */
  pruned: StoredEntry[];
  findings: Finding[];
}

export async function sync(
  run: Run,
  options: SyncOptions,
  listeners: SyncListeners,
): Promise<Synced> {
  const {root, store, dictionaries} = run.server.context;
  const old = readLock(root);
  const {used, ...played} = await playAll(run, options, listeners);
  const lock = options.frozen
    ? old!
    : updatedLock(old, used, old?.locales.filter(locale => dictionaries.covers(locale)) ?? []);
  if (!options.frozen && !options.dryRun) writeLock(root, lock);
  const pruned = options.prune ? store.scan().entries.filter(({id}) => !lock.entries.has(id)) : [];
  if (!options.dryRun) store.remove(pruned);
  return {lock, pruned, ...played};
}

/** The lines that a sync would send. Other requests that may cost money are not sent either. */
export async function estimateSpeech(run: Run, listeners: SyncListeners): Promise<UnsentLine[]> {
  const estimate = new Estimate();
  run.server.holdSpeech(estimate);
  run.server.context.assets.intercept((wanted, task) =>
    task(wanted.sharesKey ? {...wanted, offline: true} : wanted).catch((error: unknown) => {
      if (!wanted.sharesKey || !isBacklotError(error, 'ERR_OFFLINE')) throw error;
      const problem = 'is not cached, and --estimate sends only plain GET requests';
      throw backlotError(
        error.code,
        `${wanted.source} ${problem}. Open its scene in the editor first.`,
      );
    }),
  );
  await playAll(run, {}, listeners);
  return estimate.lines;
}

async function playAll(
  run: Run,
  {strict}: SyncOptions,
  listeners: SyncListeners,
): Promise<
  Pick<Synced, 'fetched' | 'findings'> & {used: [locale: string, entries: UsedEntry[]][]}
> {
  const {jobs, server} = run;
  const {store} = server.context;
  const known = new Set(store.list().map(entry => entry.createdAt + entry.fileName));
  const fetched = new Map<string, StoredEntry>();
  const used: [string, UsedEntry[]][] = [];
  const findings: Finding[] = [];
  let done = 0;
  const show = (): void => listeners.onProgress(done, jobs.length, [...fetched.values()]);
  store.on('stored', entry => {
    if (!known.has(entry.createdAt + entry.fileName)) fetched.set(entry.id, entry);
    show();
  });

  for (const job of jobs) {
    show();
    const found = new JobFindings({project: job.project.name, locale: job.locale}, finding =>
      listeners.onFinding(finding),
    );
    try {
      const entries = await findAssets(run, job, found, show);
      if (strict) found.checkNone();
      findings.push(...found.list());
      used.push([job.locale, entries]);
    } catch (error) {
      if (isBacklotError(error, 'ERR_NO_BROWSER')) throw error;
      listeners.onFailure(nameOf(job), messageOf(error));
    }
    done++;
  }
  if (used.length < jobs.length) {
    throw renderError(
      'jobs',
      `${describeCount(jobs.length - used.length, 'job')} failed, so nothing was locked or removed.`,
    );
  }
  return {used, fetched: [...fetched.values()], findings};
}
