import {backlotError} from '../errors.js';
import {subscribe} from './listeners.js';
import {fromRecord, sizeOf, toRecord} from './records.js';
import {TabStatusWatcher} from './tab-status-watcher.js';
import {Timer} from './timer.js';
import type {AnyValues, ChangeHandler, ExternalChange, KeyOf, Log, Storage} from './types.js';

export interface CachedStorageOptions<Values = AnyValues> {
  storage: Storage<Values>;
  /** Milliseconds from the first buffered write to the flush. */
  flushDelay: number;
  /** The keys to buffer: exact, or with `*` at the end. */
  cachedKeys?: string[];
  matchesPattern?: (key: string, pattern: string) => boolean;
  /** Settles a buffered value against another tab's write. With none, the other tab wins. */
  merge?: (
    key: KeyOf<Values>,
    cachedValue: Values[KeyOf<Values>],
    newValue: Values[KeyOf<Values>],
  ) => Values[KeyOf<Values>];
  /** Hears of a write that failed during a flush. Default: `console.error`. */
  onError?: (error: unknown) => void;
  tabStatusWatcher?: Pick<TabStatusWatcher, 'start' | 'stop' | 'isActive' | 'onInactive'>;
  timer?: Pick<Timer, 'schedule' | 'cancel'>;
  log?: Log;
}

/** Buffers frequent writes in memory while the tab is active. It reads as if it did not. */
export class CachedStorage<Values = AnyValues> implements Storage<Values> {
  readonly stringifyStoredValues: boolean | undefined;
  private readonly options: Required<Omit<CachedStorageOptions<Values>, 'merge' | 'log'>> &
    CachedStorageOptions<Values>;
  private readonly buffer = new Map<KeyOf<Values>, unknown>();
  private scheduled?: {id: unknown};
  private cleanUps?: (() => void)[];
  private readonly handlers = new Set<ChangeHandler<Values>>();
  private unlisten?: () => void;

  constructor(options: CachedStorageOptions<Values>) {
    const {
      storage,
      flushDelay,
      cachedKeys = [],
      matchesPattern = (key, pattern): boolean =>
        pattern.endsWith('*') ? key.startsWith(pattern.slice(0, -1)) : key === pattern,
      onError = console.error,
      tabStatusWatcher = new TabStatusWatcher(),
      timer = new Timer(),
    } = options;
    if (!storage || !(flushDelay >= 0))
      throw backlotError('ERR_INVALID_OPTION', 'CachedStorage needs storage and flushDelay.');
    this.options = {
      ...options,
      cachedKeys: [...cachedKeys],
      matchesPattern,
      onError,
      tabStatusWatcher,
      timer,
    };
    this.stringifyStoredValues = storage.stringifyStoredValues;
  }

  start(): void {
    const watcher = this.options.tabStatusWatcher;
    if (this.cleanUps) throw backlotError('ERR_INVALID_INPUT', 'CachedStorage is already started.');
    watcher.start();
    this.cleanUps = [
      watcher.onInactive(() => this.flush()),
      this.onExternalChange(() => undefined),
      () => watcher.stop(),
    ];
  }

  /** Flushes. Later writes go straight through. */
  stop(): void {
    if (!this.cleanUps) throw backlotError('ERR_INVALID_INPUT', 'CachedStorage is not started.');
    this.flush();
    for (const cleanUp of this.cleanUps) cleanUp();
    this.cleanUps = undefined;
  }

  /** Adds to `cachedKeys`. */
  cacheKey(pattern: string): void {
    this.options.cachedKeys.push(pattern);
  }

  /** A value that cannot be written stays buffered, and is tried again after `flushDelay`. */
  flush(): void {
    const {buffer, options} = this;
    if (this.scheduled) options.timer.cancel(this.scheduled.id);
    this.scheduled = undefined;
    for (const key of [...buffer.keys()]) {
      // A write can bring another tab's answer at once, which must not meet this value again.
      const [record, value] = [buffer.get(key), this.get(key)];
      if (!buffer.delete(key)) continue;
      options.log?.('flush', {key, value});
      try {
        if (options.storage.set(key, value as Values[typeof key]) === false) this.hold(key, record);
      } catch (error) {
        this.hold(key, record);
        options.onError(error);
      }
    }
  }

  get<Key extends KeyOf<Values>>(key: Key): Values[Key] | null {
    if (!this.buffer.has(key)) return this.options.storage.get(key);
    return fromRecord(this.buffer.get(key), this.stringifyStoredValues) as Values[Key];
  }

  set<Key extends KeyOf<Values>>(key: Key, value: Values[Key] | undefined): boolean {
    const {storage, tabStatusWatcher, cachedKeys, matchesPattern} = this.options;
    const buffers =
      this.cleanUps &&
      tabStatusWatcher.isActive() &&
      (this.buffer.has(key) || cachedKeys.some(pattern => matchesPattern(key, pattern)));
    const record = buffers ? toRecord(value, this.stringifyStoredValues) : undefined;
    if (record !== undefined) this.hold(key, record);
    else if (storage.set(key, value) === false) return false;
    else this.buffer.delete(key);
    return true;
  }

  has(key: KeyOf<Values>): boolean {
    return this.buffer.has(key) || this.options.storage.has(key);
  }

  delete(key: KeyOf<Values>): void {
    this.buffer.delete(key);
    this.options.storage.delete(key);
  }

  keys(): KeyOf<Values>[] {
    return [...new Set([...this.options.storage.keys(), ...this.buffer.keys()])];
  }

  getRecordSize(key: KeyOf<Values>): number {
    return (
      sizeOf(key, this.buffer.get(key), this.stringifyStoredValues) ||
      this.options.storage.getRecordSize(key)
    );
  }

  onExternalChange(handler: ChangeHandler<Values>): () => void {
    const {handlers} = this;
    const unsubscribe = subscribe(handlers, handler);
    // One listener for all, so that a change is merged once, and before any handler reads.
    this.unlisten ??= this.options.storage.onExternalChange(change => {
      this.reconcile(change);
      for (const handler of [...handlers]) handler(change);
    });
    return () => {
      unsubscribe();
      if (handlers.size) return;
      this.unlisten?.();
      this.unlisten = undefined;
    };
  }

  private hold(key: KeyOf<Values>, record: unknown): void {
    const {timer, flushDelay} = this.options;
    this.buffer.set(key, record);
    this.scheduled ??= {id: timer.schedule(() => this.flush(), flushDelay)};
  }

  private reconcile({key, value}: ExternalChange<Values>): void {
    const {merge} = this.options;
    if (key === null) return this.buffer.clear();
    if (!this.buffer.has(key)) return;
    const record =
      merge && value != null
        ? toRecord(merge(key, this.get(key)!, value), this.stringifyStoredValues)
        : undefined;
    if (record === undefined) return void this.buffer.delete(key);
    this.buffer.set(key, record);
    this.flush();
  }
}
