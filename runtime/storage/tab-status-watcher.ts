import {listenToWindow, subscribe} from './listeners.js';

/** A watcher that tests switch by hand. It starts inactive. */
export class TestTabStatusWatcher {
  private active = false;
  private readonly listeners = new Set<[active: boolean, listener: () => void]>();

  start(): void {}

  stop(): void {}

  isActive(): boolean {
    return this.active;
  }

  /** Gives a function that unsubscribes. */
  onActive(listener: () => void): () => void {
    return subscribe(this.listeners, [true, listener]);
  }

  /** Gives a function that unsubscribes. */
  onInactive(listener: () => void): () => void {
    return subscribe(this.listeners, [false, listener]);
  }

  setActive(active: boolean): void {
    if (active === this.active) return;
    this.active = active;
    for (const [when, listener] of [...this.listeners]) if (when === active) listener();
  }
}

/** A tab is active while it is visible and has the focus. With no document it never is. */
export class TabStatusWatcher extends TestTabStatusWatcher {
  // Counted, so that several storages can share one watcher.
  private users = 0;
  private cleanUps: (() => void)[] = [];

  override start(): void {
    if (this.users++) return;
    const update = (event?: Event): void =>
      this.setActive(
        !/blur|hide/.test(event?.type ?? '') &&
          globalThis.document?.visibilityState === 'visible' &&
          document.hasFocus(),
      );
    this.cleanUps = ['focus', 'blur', 'visibilitychange', 'pageshow', 'pagehide'].map(name =>
      listenToWindow(name, update),
    );
    update();
  }

  override stop(): void {
    if (this.users && !--this.users) for (const cleanUp of this.cleanUps) cleanUp();
  }
}
