// What outlives a run: the browser, and the port that it may reach when offline.
import {once} from 'node:events';
import {createServer, type AddressInfo} from 'node:net';
import {backlotError} from '../../../runtime/errors.js';
import {BrowserKeeper} from '../../browser/browser-keeper.js';
import type {Warn} from '../../warn.js';
import type {RunOptions} from '../options.js';
import type {Run} from './run.js';

export class RunHost {
  readonly #browser = new BrowserKeeper();
  readonly #closing = new AbortController();
  #port?: number;
  #hasRun = false;
  #last: Promise<unknown> = Promise.resolve();

  constructor(private readonly warn: Warn) {}

  /** Runs take turns. */
  run<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
    const signal = AbortSignal.any([
      this.#closing.signal,
      ...(options.signal ? [options.signal] : []),
    ]);
    const running = this.#last.then(async () => {
      signal.throwIfAborted();
      const port = (this.#port ??= await freePort());
      // A guess, since the config can ask for offline too. Later runs keep what they have until they know.
      if (!this.#hasRun) this.#browser.prepare(options.offline ? `127.0.0.1:${port}` : undefined);
      this.#hasRun = true;
      // Vite loads while the browser starts.
      const {withRun} = await import('./run.js');
      return withRun(options, {browser: this.#browser, port, signal, warn: this.warn}, work);
    });
    this.#last = running.catch(() => undefined);
    return running;
  }

  async close(): Promise<void> {
    this.#closing.abort(backlotError('ERR_ABORTED', 'The renderer is closed. Create another.'));
    await this.#last;
    await this.#browser.close();
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const {port} = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
