// Turns what a job's page saw into findings.
import type {Finding} from '../../runtime/findings.js';
import {nameOf} from '../render/run/jobs.js';
import type {Baseline} from './baseline.js';
import {quote, type Fault} from './fault.js';
import {checkLayout} from './layout-checks.js';
import type {Viewing} from './viewing.js';
import {checkWording} from './wording-checks.js';

/** `appearance` and `still` say where the report shows it, if it does. */
export interface Judged extends Partial<Pick<Fault, 'appearance' | 'still'>> {
  finding: Finding;
  problem: string;
}

export function judge(viewing: Viewing, baseline: Baseline): Judged[] {
  const {job, fps, stills, texts} = viewing;
  const timeOf = (frame: number | null): number | null =>
    frame === null ? null : Math.round((frame / fps) * 1000) / 1000;
  const firstStills = new Map<number, number>();
  for (const [index, still] of stills.entries())
    for (const {appearance} of still.texts)
      if (!firstStills.has(appearance)) firstStills.set(appearance, index);

  const faults =
    viewing === baseline.viewing
      ? []
      : [...checkLayout(viewing, baseline), ...checkWording(viewing, baseline)];
  const own = new Map<string, Judged>();
  for (const {code, problem, appearance, still = firstStills.get(appearance)} of faults) {
    const seen = texts[appearance]!;
    const {scene, text, entry} = seen;
    const id = [code, scene, text].join('\0');
    if (own.has(id)) continue;
    const {frame} = still === undefined ? seen : stills[still]!;
    const message = `${quote(seen)}${entry ? ` (${entry.key})` : ''} ${problem}`;
    const moment = {scene, frame, time: timeOf(frame)};
    const finding = {code, message, ...nameOf(job), ...moment, key: entry?.key ?? null, text};
    own.set(id, {finding, problem, appearance, still});
  }

  const untranslated = [...own.values()].filter(({finding}) => finding.code === 'UNTRANSLATED');
  const isSaidBetter = ({message}: Finding): boolean =>
    untranslated.some(({finding: {key}}) => message.startsWith(`"${key}" is missing in `));
  const ofRender = viewing.findings
    .filter(finding => !isSaidBetter(finding))
    .map(finding => ({
      finding: {...finding, ...nameOf(job), time: timeOf(finding.frame), key: null, text: null},
      problem: finding.message,
    }));
  return [...ofRender, ...[...own.values()].sort((a, b) => a.finding.frame! - b.finding.frame!)];
}
