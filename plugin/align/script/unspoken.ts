// What scripts and captions hold besides the words: speakers' names, and notes such as [music].
import type {Warn} from '../../warn.js';

const NOTE = /(?<!\S)\[[\p{L}][^[\]]*\](?![\p{L}\p{N}]):?|^\s*\([^()]*\)\s*$|[♪♫]/gu;
const TURN = /^\s*(>>+|[-–—•](?=\s|\p{Lu}))\s*/u;
const LABEL = /^(\p{Lu}[\p{L}.'’/-]*(?: [\p{Lu}\d(][\p{L}\d.'’)-]*){0,2}):(?:\s+|$)/u;
const ROLE = /^(narrator|speaker|host|voice.?over|v\.?o\.?)( \d+)?$/i;

export interface Row {
  text: string;
  /** Whether another speaker begins here. */
  isTurn: boolean;
}

/** One for each row. "Note:" looks like a name too, so a label counts only in a file that is laid out by speaker. */
export function spokenRows(rows: string[], name: string, warn: Warn): Row[] {
  const plain = rows.map(row =>
    row
      .replace(TURN, '')
      .replace(NOTE, ' ')
      .replace(/[\u200B\uFEFF\u00AD]/g, '')
      .replace(/\s+/g, ' ')
      .trim()
      .normalize(),
  );
  const labels = plain.map(row => LABEL.exec(row)?.[1]);
  const counts = new Map<string, number>();
  for (const label of labels) if (label) counts.set(label, (counts.get(label) ?? 0) + 1);
  const isCapitals = (label: string): boolean => label === label.toUpperCase();
  const opening = labels[plain.findIndex(Boolean)];
  const isBySpeaker =
    !!opening && (isCapitals(opening) || counts.size > 1 || counts.get(opening)! > 1);
  const names = new Set(
    labels.filter(
      (label, at) =>
        label &&
        (ROLE.test(label) ||
          TURN.test(rows[at]!) ||
          (isCapitals(label) && counts.get(label)! > 1) ||
          (isBySpeaker && !/\d/.test(label))),
    ),
  );
  if (names.size)
    warn(`In ${name}, these are taken for speakers' names and left out: ${[...names].join(', ')}.`);
  return plain.map((text, at) =>
    names.has(labels[at])
      ? {text: text.replace(LABEL, ''), isTurn: true}
      : {text, isTurn: TURN.test(rows[at]!)},
  );
}
