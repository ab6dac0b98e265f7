// Plays every job, compares its text with the default locale's, and writes the report.
import {existsSync} from 'node:fs';
import {backlotError, isBacklotError, messageOf} from '../../runtime/errors.js';
import type {Finding} from '../../runtime/findings.js';
import {keepReview} from '../findings/last-review.js';
import {nameOf, type Job} from '../render/run/jobs.js';
import {defaultPageCount, PageLimit} from '../render/pages/page-limit.js';
import type {Run} from '../render/run/run.js';
import type {JobName} from '../render/types.js';
import {findKeyUses, type KeyUse} from '../translate/key-uses.js';
import {Accepted} from './accepted.js';
import {Baseline} from './baseline.js';
import {judge} from './judge.js';
import {Sheet} from './report/sheet.js';
import {writeReport} from './report/write-report.js';
import {TextKeys} from './text-keys.js';
import {viewJob, type Viewing} from './viewing.js';

export interface ReviewOptions {
  out?: string;
  workers?: number;
  /** Keys, codes or `all`. */
  accept?: string[];
}

export interface Reviewed {
  findings: Finding[];
  failures: (JobName & {message: string})[];
  accepted: number;
  /** The report's path. */
  page: string;
}

export async function review(
  run: Run,
  options: ReviewOptions,
  onProgress: (done: number, total: number) => void,
): Promise<Reviewed> {
  const {context} = run.server;
  const {root, dictionaries} = context;
  const {defaultLocale} = dictionaries;
  // A missing key would end its job at the first, and hide every other finding.
  dictionaries.options.strictDictionary = false;
  const page = run.workspace.outPath(options.out, 'output/review.html');
  const accepted = new Accepted(root);
  // A page that encodes nothing needs one core.
  const limit = new PageLimit(options.workers ?? defaultPageCount(1));
  const keysByLocale = new Map<string, TextKeys>();
  const uses = await findUses(run);
  let done = 0;

  function keysOf(locale: string): TextKeys {
    if (!keysByLocale.has(locale))
      keysByLocale.set(locale, new TextKeys(dictionaries, locale, uses));
    return keysByLocale.get(locale)!;
  }

  async function view(job: Job): Promise<Viewing> {
    const permit = limit.permit();
    await permit.acquire();
    try {
      return await viewJob(run, job, keysOf(job.locale), () => onProgress(done, run.jobs.length));
    } finally {
      permit.release();
    }
  }

  /** With rows, the project's own variables are what its author has seen. It may need a row to run at all. */
  async function viewBaseline({project, ...first}: Job): Promise<Baseline> {
    const viewing = await view({project, locale: defaultLocale}).catch((error: unknown) => {
      if (!first.row || isBacklotError(error, 'ERR_NO_BROWSER')) throw error;
      return view({...first, project, locale: defaultLocale});
    });
    return new Baseline(viewing);
  }

  const result: Reviewed = {findings: [], failures: [], accepted: 0, page};
  const toAccept: Finding[] = [];
  const isChosen = ({code, key}: Finding): boolean =>
    !!options.accept?.some(name => name === 'all' || name === code || name === key);
  const said = new Set<string>();
  /** A fault of a text that no cell changes would be that of every row. */
  function isFirst({project, locale, code, scene, text, message}: Finding): boolean {
    return said.size < said.add([project, locale, code, scene, text ?? message].join('\0')).size;
  }
  const sheet = new Sheet(defaultLocale);

  function record(viewing: Viewing, baseline: Baseline): void {
    const all = judge(viewing, baseline).filter(({finding}) => isFirst(finding));
    const open = all.filter(({finding}) => !accepted.has(finding));
    toAccept.push(...open.map(({finding}) => finding).filter(isChosen));
    const left = open.filter(({finding}) => !isChosen(finding));
    result.accepted += all.length - left.length;
    sheet.add(viewing, left);
    for (const {finding} of left) result.findings.push(finding);
  }

  for (const project of new Set(run.jobs.map(job => job.project))) {
    const jobs = run.jobs.filter(job => job.project === project);
    const comparing = viewBaseline(jobs[0]!);
    // The other pages need not wait for it.
    const beside = jobs.filter(job => job.locale !== defaultLocale).slice(0, limit.count - 1);
    const begun = new Map(beside.map(job => [job, view(job)]));
    const begunHaveEnded = Promise.allSettled(begun.values());
    const baseline = await comparing.catch(async (error: unknown) => {
      await begunHaveEnded;
      if (!isBacklotError(error) || error.code === 'ERR_NO_BROWSER') throw error;
      const subject = `${project.name} must play in ${defaultLocale}, since the others are compared with it`;
      throw backlotError(error.code, `${subject}: ${error.message}`);
    });
    sheet.begin(baseline);
    const playing = jobs.map(job =>
      job.locale === defaultLocale && job.row === baseline.viewing.job.row
        ? Promise.resolve(baseline.viewing)
        : (begun.get(job) ?? view(job)),
    );
    // A failure is handled in its turn.
    for (const viewing of playing) viewing.catch(() => undefined);
    // In the jobs' order, so that the same row gets a shared fault on every run.
    for (const job of jobs) {
      try {
        // Taken off the list, to let go of its pictures.
        record(await playing.shift()!, baseline);
      } catch (error) {
        if (isBacklotError(error, 'ERR_NO_BROWSER')) throw error;
        result.failures.push({...nameOf(job), message: messageOf(error)});
      } finally {
        onProgress(++done, run.jobs.length);
      }
    }
  }

  accepted.add(toAccept);
  writeReport(page, sheet.finish(run.jobs, keysByLocale, result.failures));
  keepReview(context, run.jobs.map(nameOf), result.findings);
  return result;
}

/** In the modules that the projects import, so that another project's keys stay out of the report. */
async function findUses({server, jobs}: Run): Promise<Map<string, KeyUse[]>> {
  const {dictionaries} = server.context;
  const paths = new Set<string>();
  for (const project of new Set(jobs.map(job => job.project))) {
    const {modules} = await server.compile(project, dictionaries.defaultLocale);
    for (const {id, isOwn} of modules.values()) if (id && isOwn) paths.add(id.split('?')[0]!);
  }
  return findKeyUses(
    dictionaries,
    [...paths].filter(path => existsSync(path) && !path.includes('/node_modules/')),
  );
}
