import type {CAC} from 'cac';
import type {Finding} from '../../runtime/findings.js';
import {describeCount, describeSize} from '../../runtime/units.js';
import {createPrinter} from '../findings/job-findings.js';
import {LOCK_FILE} from '../lock/lock-file.js';
import {labelOf} from '../render/run/jobs.js';
import {syncSchema} from '../render/options.js';
import {RunHost} from '../render/run/run-host.js';
import type {Run} from '../render/run/run.js';
import type * as Sync from '../render/sync/sync.js';
import type {Synced, SyncListeners, SyncOptions} from '../render/sync/sync.js';
import {printEstimate} from './print-estimate.js';
import {Progress} from './progress.js';
import {
  parseFlags,
  printJson,
  SIZE_FLAG,
  STRICT_FLAG,
  takeOverProcess,
  withRunFlags,
  type Flags,
} from './run-flags.js';
import {formatTable} from './table.js';

export function addSyncCommand(cli: CAC): void {
  const command = cli
    .command('sync', `Fetch what the project needs, and write ${LOCK_FILE}`)
    .option(
      '--locale <locales>',
      'Only these, and keep what is locked for the others (default: all)',
    )
    .option(...SIZE_FLAG)
    .option('--prune', 'Remove the entries that are not locked')
    .option('--dry-run', 'Fetch, but remove nothing and leave the lock file as it is')
    .option('--estimate', 'List the speech that would be sent, and send none');

  withRunFlags(command.option(...STRICT_FLAG)).action(async (flags: Flags) => {
    const options = parseFlags(syncSchema, flags);
    takeOverProcess(flags);
    const progress = new Progress();
    const printFindings = createPrinter(line => progress.log(line));
    const [findings, failures]: [Finding[], object[]] = [[], []];
    const listeners: SyncListeners = {
      onProgress: (done, total, fetched) =>
        progress.update('Syncing', done, total, ` jobs, fetched ${summarize(fetched)}`),
      onFinding: finding => (findings.push(finding), printFindings([finding])),
      onFailure(job, message) {
        failures.push({...job, message});
        progress.log(`${labelOf(job)} failed: ${message}`);
      },
    };
    const host = new RunHost(progress.warnOnce);
    const withSync = <T>(work: (module: typeof Sync, run: Run) => Promise<T>): Promise<T> =>
      host
        .run(options, async run => work(await import('../render/sync/sync.js'), run))
        .catch((error: unknown) => {
          if (flags.json && failures.length) printJson({failures, findings});
          throw error;
        })
        .finally(() => (progress.end(), host.close()));
    if (options.estimate)
      return printEstimate(
        await withSync(({estimateSpeech}, run) => estimateSpeech(run, listeners)),
        !!flags.json,
      );
    const synced = await withSync(({sync}, run) => sync(run, options, listeners));
    (flags.json ? printAsJson : printAsText)(synced, options);
  });
}

function printAsJson({lock, fetched, pruned, findings}: Synced, {dryRun}: SyncOptions): void {
  printJson({
    locales: lock.locales,
    entries: lock.entries.size,
    fetched: fetched.length,
    pruned: pruned.map(({fileName, source, size}) => ({fileName, source, size})),
    dryRun: !!dryRun,
    findings,
  });
}

function printAsText({lock, fetched, pruned}: Synced, {dryRun, frozen}: SyncOptions): void {
  const verb = dryRun ? 'Would remove' : 'Removed';
  for (const line of formatTable(
    pruned.map(({fileName, size, source}) => [verb, fileName, describeSize(size), source]),
  ))
    console.log(line);
  const state = frozen ? 'matches' : dryRun ? 'would hold' : 'holds';
  console.log(
    `${LOCK_FILE} ${state} ${summarize([...lock.entries.values()])} for ${lock.locales.toSorted().join(', ')}. Fetched ${fetched.length}.`,
  );
}

function summarize(entries: {size: number}[]): string {
  return `${describeCount(entries.length, 'entry', 'entries')} (${describeSize(entries.reduce((sum, {size}) => sum + size, 0))})`;
}
