// Sorts what a project logs into failures and findings.
import type {Logger, LogPayload} from '@motion-canvas/core';
import type {Moment, FindingDraft} from '../findings.js';
import {isBrokenImage, toSceneError} from '../motion-canvas/logs.js';

export interface SceneLogSettings {
  ignoreErrors?: boolean;
  moment(): Moment;
  send(draft: FindingDraft, stack?: string): Promise<void>;
  fail(error: unknown): void;
}

export class SceneLogs {
  readonly #said = new Set<string>();
  readonly #sending: Promise<void>[] = [];
  /** While a run may yet be thrown away. By message, since most repeat on every frame. */
  #held?: Map<string, () => void>;

  constructor(private readonly settings: SceneLogSettings) {
    // Motion Canvas leaves this rejection unhandled, and can draw nothing after it.
    addEventListener('unhandledrejection', event => {
      if (!isBrokenImage(event.reason)) return;
      event.preventDefault();
      settings.fail(toSceneError(event.reason));
    });
  }

  listenTo(logger: Logger): void {
    logger.onLogged.subscribe(entry => {
      if (String(entry.level) === 'error') this.#onError(entry);
      else if (String(entry.level) === 'warn')
        this.report({code: 'WARNING', message: String(entry.message)});
    });
  }

  readonly report = (draft: FindingDraft, stack?: string): void => {
    const placed = {...this.settings.moment(), ...draft};
    this.#say(
      `${placed.code} ${placed.message}`,
      () => void this.#sending.push(this.settings.send(placed, stack)),
    );
  };

  /** Ends a task. The next one says all again, since its result may be kept alone. */
  async flush(): Promise<void> {
    this.#said.clear();
    await Promise.all(this.#sending.splice(0));
  }

  /** Keeps everything back until `release`, and forgets what was kept back before. */
  hold(): void {
    this.#held = new Map();
  }

  release(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    for (const [key, say] of held) this.#say(key, say);
  }

  #onError(entry: LogPayload): void {
    const error = toSceneError(entry);
    if (this.settings.ignoreErrors)
      this.report({code: 'LOGGED_ERROR', message: error.message}, error.stack);
    else this.#say(error.message, () => this.settings.fail(error));
  }

  #say(key: string, say: () => void): void {
    if (this.#said.has(key) || this.#held?.has(key)) return;
    if (this.#held) return void this.#held.set(key, say);
    this.#said.add(key);
    say();
  }
}
