// One run's folder for files that are under way. Each run removes those that killed runs have left.
import {mkdirSync, mkdtempSync, rmSync, statSync, utimesSync} from 'node:fs';
import {hostname, tmpdir} from 'node:os';
import {join} from 'node:path';
import {isRunning} from '../../cache/staging.js';
import {listFolder} from '../../files/folders.js';
import {hashOf} from '../hash.js';

const NAME = /^(?:backlot-)?run-(\d+)-(?:([\da-f]{8})-)?\w{6}$/;
// Milliseconds. A run on another machine or in another container has no pid here, so it shows that it lives.
const TOUCH_INTERVAL = 5000;
const LONGEST_SILENCE = 60_000;
// The pid may be another program's by now.
const LONGEST_SLEEP = 24 * 3_600_000;

export class ScratchFolder {
  readonly #path: string;
  readonly #timer: NodeJS.Timeout;
  #files = 0;

  constructor(parent: string) {
    try {
      mkdirSync(parent, {recursive: true});
      this.#path = createIn(parent, '');
    } catch {
      // A cache that cannot be written can still be read.
      this.#path = createIn(tmpdir(), 'backlot-');
    }
    const touch = (): boolean => attempt(() => utimesSync(this.#path, new Date(), new Date()));
    this.#timer = setInterval(touch, TOUCH_INTERVAL).unref();
  }

  nextPath(): string {
    return join(this.#path, String(this.#files++));
  }

  remove(): void {
    clearInterval(this.#timer);
    attempt(() => rmSync(this.#path, {recursive: true, force: true, maxRetries: 3}));
  }
}

/** Whether it worked. */
export function attempt(step: () => void): boolean {
  try {
    step();
    return true;
  } catch {
    return false;
  }
}

function createIn(parent: string, prefix: string): string {
  const thisHost = hashOf(hostname()).slice(0, 8);
  for (const name of listFolder(parent)) {
    const [, pid, host = thisHost] = (name.startsWith(prefix) && NAME.exec(name)) || [];
    if (!pid) continue;
    attempt(() => {
      const silence = Date.now() - statSync(join(parent, name)).mtimeMs;
      const isAbandoned =
        host === thisHost
          ? !isRunning(Number(pid)) || silence > LONGEST_SLEEP
          : silence > LONGEST_SILENCE;
      if (isAbandoned) rmSync(join(parent, name), {recursive: true, force: true});
    });
  }
  return mkdtempSync(join(parent, `${prefix}run-${process.pid}-${thisHost}-`));
}
