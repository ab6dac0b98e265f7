// Plays every job, compares it with the default locale's, and writes the report.
import {isBacklotError, messageOf} from '../../runtime/errors.js';
import type {Finding} from '../../runtime/findings.js';
import {keepReview} from '../findings/last-review.js';
import {defaultPageCount, PageLimit} from '../render/pages/page-limit.js';
import type {Selection} from '../render/plan/segments.js';
import {nameOf} from '../render/run/jobs.js';
import type {Run} from '../render/run/run.js';
import type {JobName} from '../render/types.js';
import {TranslationRecords} from '../translate/translation-records.js';
import {Accepted} from './accepted.js';
import {ofRender, toJudged, worstFirst, type Judged} from './job-results.js';
import type {Played} from './play-job.js';
import {ProjectPlay, type ReviewProgress} from './play-project.js';
import {ProjectKeys} from './project-keys.js';
import {Sheet} from './report/sheet.js';
import {writeReport} from './report/write-report.js';
import {roomsIn} from './rooms.js';
import {groupBy} from './viewing.js';

export interface Reviewing extends Selection {
  out?: string;
  workers?: number;
  /** Keys, codes or `all`. */
  accept?: string[];
}

export interface Reviewed {
  /** The worst first. */
  findings: Finding[];
  failures: (JobName & {message: string})[];
  accepted: number;
  /** How many characters would fit in the place of each text of the default locale, by key. */
  rooms: Map<string, number>;
  /** The report's path. */
  page: string;
}

export async function review(
  run: Run,
  options: Reviewing,
  onProgress: (progress: ReviewProgress) => void,
): Promise<Reviewed> {
  const {context} = run.server;
  const {root, dictionaries} = context;
  const {defaultLocale} = dictionaries;
  // A missing key would end its job at the first, and hide every other finding.
  const isStrict = dictionaries.options.strictDictionary;
  dictionaries.options.strictDictionary = false;
  const page = run.workspace.outPath(options.out, 'output/review.html');
  const records = new TranslationRecords(dictionaries);
  const accepted = new Accepted(root);
  // A page that encodes nothing needs one core.
  const limit = new PageLimit(options.workers ?? defaultPageCount(1));
  const sheet = new Sheet(defaultLocale);
  const [open, toAccept, failures]: [Judged[], Finding[], Reviewed['failures']] = [[], [], []];
  const isFirst = createSieve();
  const stretches: Parameters<typeof keepReview>[1] = [];
  const rooms = new Map<string, number>();
  let acceptedCount = 0;

  function record(played: Played, usual: Played): void {
    const {viewing, faults, drafts} = played;
    const all = [
      ...ofRender(drafts, viewing, played === usual ? [] : usual.drafts),
      ...faults.map(fault => toJudged(fault, viewing, isStrict)),
    ].filter(isFirst);
    const left = all.filter(({finding, stopsRender}) => {
      if (stopsRender) return true;
      if (accepted.has(finding)) return false;
      const names = ['all', finding.code, finding.key];
      const isChosen = options.accept?.some(name => names.includes(name));
      if (isChosen) toAccept.push(finding);
      return !isChosen;
    });
    acceptedCount += all.length - left.length;
    open.push(...left);
    sheet.add(played, left);
    stretches.push({...nameOf(viewing.job), frames: viewing.isWhole ? undefined : viewing.played});
  }

  for (const jobs of groupBy(run.jobs, job => `${job.project.path} ${job.size}`).values()) {
    const {project, size} = jobs[0]!;
    const keys = new ProjectKeys(
      dictionaries,
      await run.server.compile(project, defaultLocale),
      project.path,
    );
    const plan = {selection: options, limit, keys, isStrict, onProgress};
    const {usual, jobs: playing} = await new ProjectPlay(run, jobs, plan).start();
    for (const [key, room] of roomsIn(usual.viewing))
      rooms.set(key, Math.min(rooms.get(key) ?? room, room));
    sheet.begin(usual, locale => keys.in(locale).entries);
    // In the jobs' order, so that the same job gets a shared fault on every run. The default locale's own comes first.
    // What a size does to it, it does to every locale.
    if (size || jobs.some(job => job.locale === defaultLocale && !job.row)) record(usual, usual);
    for (const job of jobs) {
      try {
        // Taken off the list, to let go of what its page saw.
        const played = await playing.shift()!;
        if (played !== usual || job.row) record(played, usual);
      } catch (error) {
        if (isBacklotError(error, 'ERR_NO_BROWSER')) throw error;
        failures.push({...nameOf(job), message: messageOf(error)});
        stretches.push(nameOf(job));
      }
    }
  }

  open.sort(worstFirst);
  const findings = open.map(({finding}) => finding);
  accepted.add(toAccept);
  writeReport(
    page,
    sheet.finish(run.jobs, open, failures),
    (locale, key) => !!records.get(locale, key)?.machine,
  );
  // The editor shows the project's own size.
  if (!run.jobs[0]?.size) keepReview(context, stretches, findings);
  return {findings, failures, accepted: acceptedCount, rooms, page};
}

/**
 * Lets each cause through once. A fault of a text that no cell changes would be that of every row,
 * and what a render finds, such as a missing font, is often that of every locale.
 */
function createSieve(): (judged: Judged) => boolean {
  const said = new Set<string>();
  return ({finding: {project, locale, size, code, scene, text, message}, fault}) => {
    const id = fault
      ? [project, locale, size, code, scene, text ?? message]
      : [project, code, message];
    return said.size < said.add(id.join('\0')).size;
  };
}
