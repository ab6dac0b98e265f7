// It imports nothing, so that any project can check it.

export interface TranslateReport {
  locale: string;
  /** Those that were missing or stale, and so were sent, or with `estimate` would be. */
  keys: string[];
  /** Of their source texts. */
  characters: number;
  translated: number;
  /** How many of those passed the checks without being asked for again. */
  atFirstTry: number;
  /** The texts that were left out, since no reply passed the checks. */
  rejected: {key: string; problem: string}[];
  /** The keys of a person's texts whose source has changed. They are left as they are. */
  stale: string[];
}
