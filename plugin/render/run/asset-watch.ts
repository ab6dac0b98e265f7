// Keeps count of a run's downloads, and holds its assets to the lock file.
import {isBacklotError, messageOf} from '../../../runtime/errors.js';
import type {FindingDraft} from '../../../runtime/findings.js';
import type {Assets} from '../../cache/assets.js';
import type {Store} from '../../cache/store.js';
import {checkLocked, enforceLock, requireLock} from '../../lock/frozen.js';
import {readLock, type Lock} from '../../lock/lock-file.js';
import type {UsedEntry} from '../../lock/update.js';
import {subjectsOf, type InputName} from '../store/inputs.js';

export class AssetWatch {
  readonly lock?: Lock;
  readonly #unreadableLock?: FindingDraft;
  /** By message. A scene's `fallback` turns one into a warning, and a page hands it back without its code. */
  readonly #violations = new Map<string, Error>();
  #downloads = 0;

  constructor(
    private readonly project: {root: string; assets: Assets; store: Store},
    private readonly isFrozen = false,
  ) {
    const {root, assets} = project;
    try {
      this.lock = isFrozen ? requireLock(root) : readLock(root);
    } catch (error) {
      if (isFrozen) throw error;
      this.#unreadableLock = {code: 'NOT_LOCKED', message: messageOf(error)};
    }
    if (isFrozen) assets.intercept(enforceLock(this.lock!, {refuseUnlocked: true}));
    assets.intercept(async (wanted, task) => {
      this.#downloads++;
      try {
        return await task(wanted);
      } catch (error) {
        if (isBacklotError(error, 'ERR_LOCK')) this.#violations.set(error.message, error);
        throw error;
      } finally {
        this.#downloads--;
      }
    });
  }

  readonly isDownloading = (): boolean => this.#downloads > 0;

  /** The breach of `--frozen` that one of these messages speaks of. */
  violationIn(messages: string[]): Error | undefined {
    return [...this.#violations].find(([text]) =>
      messages.some(message => message.includes(text)),
    )?.[1];
  }

  /** `moduleIds` are the assets that the plugin read for the job's modules. */
  entriesOf(inputs: InputName[], moduleIds: string[] = []): UsedEntry[] {
    const asked = new Set([...subjectsOf('asset', inputs), ...moduleIds]);
    const ids = new Set([...asked, ...subjectsOf('captured', inputs)]);
    const entries = ids.size ? this.project.store.list().filter(({id}) => ids.has(id)) : [];
    return entries.map(entry => ({...entry, isOnlyCaptured: !asked.has(entry.id)}));
  }

  /** A damaged file that no page has loaded yet fails here, and the next page fetches it again. */
  async areIntact(inputs: InputName[]): Promise<boolean> {
    const verdicts = [];
    for (const entry of this.entriesOf(inputs))
      verdicts.push(await this.project.store.isIntact(entry));
    return verdicts.every(Boolean);
  }

  checkFrozen(entries: UsedEntry[], locale: string): void {
    for (const entry of this.isFrozen ? entries : []) checkLocked(this.lock!, entry, locale);
  }

  /** A build ships only what is locked, so a lock file that has fallen behind costs it assets. */
  unlocked(entries: UsedEntry[], locale: string): FindingDraft[] {
    if (this.#unreadableLock) return [this.#unreadableLock];
    return (this.lock?.locales.includes(locale) ? entries : []).flatMap(entry => {
      try {
        checkLocked(this.lock!, entry, locale);
        return [];
      } catch (error) {
        return {code: 'NOT_LOCKED' as const, message: messageOf(error)};
      }
    });
  }
}
