import {backlotError} from '../../runtime/errors.js';
import type {Finding, FindingCode, Report} from '../../runtime/findings.js';
import {describeCount} from '../../runtime/units.js';

/** What one job has found, each thing once. */
export class JobFindings {
  constructor(
    private readonly job: Pick<Finding, 'project' | 'locale' | 'size'>,
    private readonly onFound?: (finding: Finding) => void,
    private readonly found = new Map<string, Finding>(),
  ) {}

  /** For another locale's part of the same file. What it finds is in this list too. */
  inLocale(locale: string): JobFindings {
    return new JobFindings({...this.job, locale}, this.onFound, this.found);
  }

  readonly report: Report = draft => {
    const {code, message, scene = null, frame = null, text, maxLength} = draft;
    const key = keyOf(draft);
    if (this.found.has(key)) return;
    const finding = {
      code,
      message,
      ...this.job,
      scene,
      frame,
      ...(maxLength && {key: draft.key ?? null, text, maxLength}),
    };
    this.found.set(key, finding);
    this.onFound?.(finding);
  };

  list(): Finding[] {
    return [...this.found.values()];
  }

  /** The rule of `--strict`. */
  checkNone(allowed: FindingCode[] = []): void {
    const found = this.list().filter(({code}) => !allowed.includes(code));
    if (!found.length) return;
    const codes = [...new Set(found.map(({code}) => code))].join(', ');
    throw backlotError(
      'ERR_FINDINGS',
      `It has ${describeCount(found.length, 'finding')} (${codes}), and --strict allows none. Mend each, or leave --strict out.`,
    );
  }
}

/** Gives a function that prints those findings that it has not printed yet. */
export function createPrinter(log: (line: string) => void): (findings: Finding[]) => void {
  const printed = new Set<string>();
  return findings => {
    for (const finding of findings) {
      if (!printed.has(keyOf(finding))) log(describeFinding(finding));
      printed.add(keyOf(finding));
    }
  };
}

function describeFinding({code, message, scene, frame}: Finding): string {
  const moment = [scene !== null && `scene ${scene}`, frame !== null && `frame ${frame}`]
    .filter(Boolean)
    .join(', ');
  return `[backlot] ${code}${moment && ` (${moment})`}: ${message}`;
}

function keyOf({code, message}: Pick<Finding, 'code' | 'message'>): string {
  return `${code} ${message}`;
}
