// A record is a private copy of a value: JSON text, or a clone where JSON is turned off.

/** Undefined for a value that deletes its key. */
export function toRecord(value: unknown, asJson = true): unknown {
  return asJson ? JSON.stringify(value) : structuredClone(value);
}

/** Null for no record, and undefined for one that is not JSON. */
export function fromRecord<Value>(record: unknown, asJson = true): Value | null | undefined {
  try {
    return record == null
      ? null
      : ((asJson ? JSON.parse(record as string) : structuredClone(record)) as Value);
  } catch {
    return undefined;
  }
}

export function sizeOf(key: string, record: unknown, asJson = true): number {
  return record === undefined
    ? 0
    : 2 * (key.length + (asJson ? (record as string) : JSON.stringify(record)).length);
}
