// eslint-disable-next-line @typescript-eslint/no-explicit-any -- with no map, any key holds anything
export type AnyValues = Record<string, any>;

export type KeyOf<Values> = keyof Values & string;

/** A value is null when absent, and undefined when it is there but is not JSON. */
export interface ExternalChange<Values = AnyValues> {
  /** Null when another tab cleared everything. */
  key: KeyOf<Values> | null;
  value: Values[KeyOf<Values>] | null | undefined;
  prevValue: Values[KeyOf<Values>] | null | undefined;
}

export type ChangeHandler<Values = AnyValues> = (change: ExternalChange<Values>) => void;

export type Log = (action: string, details: {key: string; value?: unknown}) => void;

/** `Values` maps each key to the type of its value. */
export interface Storage<Values = AnyValues> {
  /** Null for a missing key. */
  get<Key extends KeyOf<Values>>(key: Key): Values[Key] | null;
  /** Undefined deletes. Gives false if there was no room and `onFull` was told. */
  set<Key extends KeyOf<Values>>(key: Key, value: Values[Key] | undefined): boolean | void;
  has(key: KeyOf<Values>): boolean;
  delete(key: KeyOf<Values>): void;
  keys(): KeyOf<Values>[];
  /** Bytes of key and JSON in UTF-16, or 0 if absent. */
  getRecordSize(key: KeyOf<Values>): number;
  /** Hears of changes by other tabs. Gives a function that stops it. */
  onExternalChange(handler: ChangeHandler<Values>): () => void;
  /** False if values are kept as they are and not as JSON. */
  readonly stringifyStoredValues?: boolean;
}
