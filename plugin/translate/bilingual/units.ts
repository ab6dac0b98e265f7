// What translators' files have in common, whether PO, XLIFF or CSV.

export type BilingualFormat = 'po' | 'xliff';

export const BILINGUAL_EXTENSIONS = ['.po', '.xlf', '.xliff'];

/** One text, as a file has it. */
export interface Unit {
  key: string;
  /** What else the file may mean for its key, since tools differ in where they put it. */
  aliases: string[];
  line: number;
  /** Absent if the file has only keys. */
  source?: string;
  /** Empty if nobody has translated it. */
  text: string;
  /** The file's own word for a text that is not finished, such as `fuzzy`. */
  draft?: string;
  /** True if some of its segments have no text yet. */
  isPartial?: boolean;
  /** Why the text cannot be used and what to do, to follow its key in a message. */
  flaw?: string;
  comment?: string;
}

export interface Languages {
  sourceLocale?: string;
  locale?: string;
}

export interface UnitFile<Kind extends Unit = Unit> extends Languages {
  units: Kind[];
}

/** One text, to be written. */
export interface NewUnit {
  key: string;
  source?: string;
  text: string;
  comment?: string;
  /** No person has written or changed the text. */
  isMachine?: boolean;
  uses?: {file: string; line: number}[];
}

export function bilingualFormatOf(path: string): BilingualFormat | undefined {
  if (/\.po$/i.test(path)) return 'po';
  return /\.(xlf|xliff)$/i.test(path) ? 'xliff' : undefined;
}

/** Tells whether a value is in the list exactly once. */
export function uniqueIn(values: (string | undefined)[]): (value: string | undefined) => boolean {
  const counts = new Map<string | undefined, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return value => !!value && counts.get(value) === 1;
}
