// The texts to paste into an upload form: `<name>.txt` and `<name>.chapters.txt`.
import {describeCount} from '../../../runtime/units.js';
import type {Details} from '../join/joining.js';

/** What YouTube asks of a list of chapters. */
const FEWEST_CHAPTERS = 3;
const SHORTEST_CHAPTER = 10;

/** By the ending of the file's name. Undefined for a file that this video does not have. */
export function uploadTextsOf({
  title,
  description,
  chapters,
}: Details): Record<string, string | undefined> {
  const list = chapters.map(({title, start}) => `${clockOf(start)} ${title}`).join('\n');
  const parts = [title, description, list].filter(Boolean);
  return {
    '.txt': (title ?? description) && `${parts.join('\n\n')}\n`,
    '.chapters.txt': list ? `${list}\n` : undefined,
  };
}

/** Undefined if YouTube would take the list. `length` is the video's, in seconds. */
export function whyIgnored({chapters}: Details, length: number): string | undefined {
  if (!chapters.length) return undefined;
  // YouTube sees only the whole seconds of the list.
  const starts = chapters.map(({start}) => wholeSeconds(start));
  const short = chapters.filter(
    (_, at) => (starts[at + 1] ?? length) - starts[at]! < SHORTEST_CHAPTER,
  );
  const reasons = [
    starts[0]! > 0 && `the first starts at ${clockOf(starts[0]!)}, and must start at 00:00`,
    chapters.length < FEWEST_CHAPTERS &&
      `it has ${describeCount(chapters.length, 'chapter')}, and needs ${FEWEST_CHAPTERS}`,
    short.length > 0 &&
      `each must last ${SHORTEST_CHAPTER} s, unlike ${short.map(({title}) => `"${title}"`).join(', ')}`,
  ];
  return reasons.filter(Boolean).join('; ') || undefined;
}

function wholeSeconds(seconds: number): number {
  return Math.floor(seconds + 1e-6);
}

function clockOf(seconds: number): string {
  const whole = wholeSeconds(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const clock = [minutes, whole % 60].map(part => String(part).padStart(2, '0')).join(':');
  return hours ? `${hours}:${clock}` : clock;
}
