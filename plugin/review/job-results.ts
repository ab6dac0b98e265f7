// Turns a job's faults, and what a render of it would find, into findings.
import type {Finding, FindingCode, FindingDraft} from '../../runtime/findings.js';
import {quote} from '../findings/spoken-lines.js';
import {nameOf} from '../render/run/jobs.js';
import type {Fault} from './fault.js';
import type {Viewing} from './viewing.js';

/** Seconds by which an event must be later than it already is in the default locale. */
const NOTICEABLY_LATE = 0.1;

/** The worst first: what is lost, then what is spoilt, then what is only late or foreign. */
const RANKS: FindingCode[][] = [
  ['LOGGED_ERROR', 'CAPTURE_FAILED'],
  ['MISSING_GLYPH', 'EMPTY_TRANSLATION'],
  ['SPEECH_CUT'],
  ['SPEECH_OVERLAP', 'SPEECH_TOO_LONG'],
  ['TEXT_OVERFLOW', 'TEXT_OVERLAP'],
  ['FONT_FAILED', 'FONT_MISSING'],
  ['UNTRANSLATED'],
  ['TEXT_TOO_SMALL', 'TOO_FAST_TO_READ'],
  ['DEAD_AIR', 'EVENT_OVERRUN'],
];

export interface Judged {
  finding: Finding;
  /** Absent for a finding that a render has too. */
  fault?: Fault;
  /** Orders findings of one rank. */
  size: number;
  /** True if `render` refuses the locale for it, so that accepting it would not help. */
  stopsRender?: boolean;
}

export function toJudged(fault: Fault, viewing: Viewing, isStrict: boolean): Judged {
  const {code, problem, subject, moment, size = 0, fittingShare} = fault;
  const name = subject && `${quote(subject.text)}${subject.key ? ` (${subject.key})` : ''} `;
  const draft = {code, message: (name ?? '') + problem, scene: moment?.scene, frame: moment?.from};
  const maxLength =
    subject && fittingShare && Math.max(1, Math.floor([...subject.text].length * fittingShare));
  const finding = toFinding({...draft, ...subject, maxLength}, viewing);
  return {finding, fault, size, stopsRender: isStrict && fault.isMissingKey};
}

/** `usual` are the default locale's, unless these are. */
export function ofRender(
  drafts: FindingDraft[],
  viewing: Viewing,
  usual: FindingDraft[],
): Judged[] {
  // A missing key is a finding of its own, with a picture.
  const isMissingKey = ({message}: FindingDraft): boolean =>
    message.includes(`" is missing in ${viewing.job.locale}, so it is taken from `);
  const own = drafts.filter(draft => !draft.overrun && !isMissingKey(draft));
  return [...own, ...newOverruns(drafts, usual)].map(draft => ({
    finding: toFinding(draft, viewing),
    size: draft.overrun?.seconds ?? 0,
  }));
}

/** Leaves out events that are about as late in the default locale, or only because the one before was. */
function newOverruns(drafts: FindingDraft[], usual: FindingDraft[]): FindingDraft[] {
  const delayIn = (list: FindingDraft[], {scene}: FindingDraft, event?: string): number =>
    list.find(other => other.scene === scene && event && other.overrun?.event === event)?.overrun!
      .seconds ?? 0;
  return drafts.filter(draft => {
    if (!draft.overrun) return false;
    const {event, seconds, follows} = draft.overrun;
    const known = Math.max(delayIn(usual, draft, event), delayIn(drafts, draft, follows));
    return seconds >= known + NOTICEABLY_LATE;
  });
}

/** For `sort`, which keeps equals in the order of their jobs and frames. */
export function worstFirst(a: Judged, b: Judged): number {
  const rankOf = ({finding, stopsRender}: Judged): number => {
    const rank = RANKS.findIndex(codes => codes.includes(finding.code));
    return stopsRender ? -1 : rank < 0 ? RANKS.length : rank;
  };
  return rankOf(a) - rankOf(b) || b.size - a.size;
}

function toFinding(
  {code, message, scene = null, frame = null, key = null, text = null, maxLength}: FindingDraft,
  {job, fps}: Viewing,
): Finding {
  const time = frame === null ? null : Math.round((frame / fps) * 1000) / 1000;
  const about = {key, text, ...(maxLength && {maxLength})};
  return {code, message, ...nameOf(job), scene, frame, time, ...about};
}
