import {backlotError} from '../errors.js';
import {listenToWindow} from './listeners.js';
import {fromRecord, sizeOf, toRecord} from './records.js';
import type {AnyValues, ChangeHandler, KeyOf, Log, Storage} from './types.js';

export interface LocalStorageOptions {
  /** Called when a write is over the quota. With none, the error is thrown. */
  onFull?: (event: {error: DOMException}) => void;
  log?: Log;
}

/** `localStorage` with JSON values. */
export class LocalStorage<Values = AnyValues> implements Storage<Values> {
  /** False with no window, or where the browser blocks storage. */
  static isAvailable(): boolean {
    try {
      return !!window.localStorage;
    } catch {
      return false;
    }
  }

  constructor(private readonly options: LocalStorageOptions = {}) {}

  get<Key extends KeyOf<Values>>(key: Key): Values[Key] | null {
    const value = fromRecord<Values[Key]>(area().getItem(key)) ?? null;
    this.options.log?.('read', {key, value});
    return value;
  }

  set<Key extends KeyOf<Values>>(key: Key, value: Values[Key] | undefined): boolean {
    const record = toRecord(value) as string | undefined;
    this.options.log?.(record ? 'write' : 'delete', {key, value});
    try {
      if (record) area().setItem(key, record);
      else area().removeItem(key);
      return true;
    } catch (cause) {
      const error = cause as DOMException;
      if (!this.options.onFull || !/quota/i.test(error.name)) throw error;
      this.options.onFull({error});
      return false;
    }
  }

  has(key: KeyOf<Values>): boolean {
    return area().getItem(key) !== null;
  }

  delete(key: KeyOf<Values>): void {
    this.set(key, undefined);
  }

  keys(): KeyOf<Values>[] {
    // `Object.keys` misses keys that are named like the storage's own members.
    return Array.from({length: area().length}, (_, index) => area().key(index) as KeyOf<Values>);
  }

  getRecordSize(key: KeyOf<Values>): number {
    return sizeOf(key, area().getItem(key) ?? undefined);
  }

  onExternalChange(handler: ChangeHandler<Values>): () => void {
    return listenToWindow('storage', ({storageArea, key, newValue, oldValue}: StorageEvent) => {
      if (storageArea !== area()) return;
      handler({
        key: key as KeyOf<Values> | null,
        value: fromRecord(newValue),
        prevValue: fromRecord(oldValue),
      });
    });
  }
}

function area(): globalThis.Storage {
  if (LocalStorage.isAvailable()) return localStorage;
  throw backlotError(
    'ERR_NO_STORAGE',
    'localStorage is missing or blocked. Check LocalStorage.isAvailable(), and use MemoryStorage.',
  );
}
