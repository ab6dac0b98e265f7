// Has the machine shorten its texts that do not fit, and looks at their scenes again.
import type {Finding, FindingCode} from '../../runtime/findings.js';
import type {Machine} from '../machine/machine.js';

const TOO_LONG: FindingCode[] = [
  'TEXT_OVERFLOW',
  'TEXT_OVERLAP',
  'TEXT_TOO_SMALL',
  'TOO_FAST_TO_READ',
  'SPEECH_TOO_LONG',
];

export interface Part {
  project: string;
  scene: string;
  locale: string[];
}

/** Reviews a part of the videos, as the dictionaries now are. */
export type Look = (part: Part) => Promise<Finding[]>;

export class Mender {
  /** By locale, the keys that now have a shorter text than at first. */
  readonly shortened = new Map<string, Set<string>>();

  constructor(private readonly machine: Machine) {}

  /** One round. Gives the findings after it, or undefined if no text has changed. */
  async mend(findings: Finding[], look: Look): Promise<Finding[] | undefined> {
    const {machine} = this;
    const tooLong = findings.filter(
      ({code, locale, key, maxLength}) =>
        TOO_LONG.includes(code) && key && maxLength && machine.machineTextOf(locale, key),
    );
    if (!tooLong.length || !machine.canShorten) return undefined;

    const changed: (Finding & {previous: string})[] = [];
    for (const locale of new Set(tooLong.map(finding => finding.locale))) {
      const own = tooLong
        .filter(finding => finding.locale === locale)
        .map(finding => ({...finding, previous: machine.machineTextOf(locale, finding.key!)!}));
      const limits = new Map<string, number>();
      for (const finding of own)
        limits.set(finding.key!, Math.min(limits.get(finding.key!) ?? Infinity, limitOf(finding)));
      const keys = await machine.shorten(locale, limits);
      changed.push(...own.filter(({key}) => keys.includes(key!)));
    }
    if (!changed.length) return undefined;

    let now = findings;
    for (const part of partsOf(changed)) {
      const isIn = ({project, scene, locale}: Finding): boolean =>
        project === part.project && scene === part.scene && part.locale.includes(locale);
      now = [...now.filter(finding => !isIn(finding)), ...(await look(part)).filter(isIn)];
    }

    for (const {locale, key, previous} of changed) {
      const isAbout = (finding: Finding): boolean =>
        finding.locale === locale && finding.key === key;
      // A shorter text may bring a fault of its own, such as a letter that the font lacks.
      if (now.filter(isAbout).length > findings.filter(isAbout).length) {
        machine.restore(locale, new Map([[key!, previous]]));
        now = [...now.filter(finding => !isAbout(finding)), ...findings.filter(isAbout)];
      } else if (machine.machineTextOf(locale, key!) !== previous) {
        this.shortened.set(locale, (this.shortened.get(locale) ?? new Set<string>()).add(key!));
      }
    }
    return now;
  }
}

/** A finding measures what is shown or said. That is not the dictionary's text, if that has placeholders or is only a part. */
function limitOf({maxLength, text, previous}: Finding & {previous: string}): number {
  const length = [...previous].length;
  const excess = [...(text ?? previous)].length - maxLength!;
  return Math.max(1, length - Math.max(1, excess));
}

function partsOf(findings: Finding[]): Part[] {
  const parts = new Map<string, Part>();
  for (const {project, scene, locale} of findings) {
    const id = `${project}\n${scene}`;
    const locales = new Set(parts.get(id)?.locale).add(locale);
    if (scene !== null) parts.set(id, {project, scene, locale: [...locales]});
  }
  return [...parts.values()];
}
