// Finds the faults of one job, one for each cause.
import {distance} from '../../runtime/render/review/geometry.js';
import type {Baseline} from './baseline.js';
import type {Fault} from './fault.js';
import {checkLayout} from './layout/check-layout.js';
import {checkSize} from './layout/check-size.js';
import {checkSound} from './sound-checks.js';
import type {TextKeys} from './text-keys.js';
import type {Viewing} from './viewing.js';
import {checkWording, missingKey} from './wording-checks.js';

export interface Standard {
  /** Absent for the viewing that is the baseline. */
  baseline?: Baseline;
  /** For the baseline of a `--size`: the default locale in the project's own size. */
  original?: Baseline;
  keys: TextKeys;
  /** The project's `strictDictionary`. */
  isStrict: boolean;
}

export function judge(viewing: Viewing, standard: Standard): Fault[] {
  const {baseline, original, keys, isStrict} = standard;
  const faults = [...checkSound(viewing, baseline?.viewing)];
  if (original) return [...faults, ...oneForEachCause([...checkSize(viewing, original)])];
  if (!baseline) return faults;
  return oneForEachCause([
    ...faults,
    ...checkLayout(viewing, baseline),
    ...checkWording(viewing, baseline, isStrict),
    // A render needs every key of the project, so those that were not seen count too.
    ...[...keys.entries.values()]
      .filter(({isMissing}) => isMissing && (isStrict || viewing.isWhole))
      .map(({key, text}) => missingKey(key, viewing.job.locale, isStrict, text)),
  ]);
}

function oneForEachCause(all: Fault[]): Fault[] {
  const worst = new Map<string, Fault>();
  for (const fault of all) {
    const known = worst.get(causeOf(fault));
    if (!known || isWorse(fault, known)) worst.set(causeOf(fault), fault);
    else if (fault.moment && looksTheSame(fault, known)) (known.repeats ??= []).push(fault.moment);
  }
  return [...worst.values()];
}

/** A text that is too long is one cause, however many things it hits and wherever it shows. */
function causeOf({code, subject, problem}: Fault): string {
  const kind = code === 'TEXT_OVERLAP' ? 'TEXT_OVERFLOW' : code;
  return [kind, subject?.key ?? subject?.text ?? problem].join('\0');
}

function looksTheSame({problem, outlines}: Fault, known: Fault): boolean {
  return (
    problem === known.problem &&
    !!outlines?.every((box, at) => known.outlines?.[at] && distance(box, known.outlines[at]) < 2)
  );
}

/** Of about equal faults the first is kept, as the video is watched from its start. */
function isWorse({size = 0}: Fault, known: Fault): boolean {
  return size > (known.size ?? 0) + 1;
}
