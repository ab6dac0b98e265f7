// The DevTools protocol over a browser's pipes: JSON, with a zero byte after each message. A driver
// library takes longer to import than a frame takes to render, and keeps a copy of every reply's body.
import {EventEmitter} from 'node:events';
import type {Readable, Writable} from 'node:stream';
import {renderError} from '../../runtime/errors.js';

interface Message {
  id?: number;
  sessionId?: string;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: {message: string};
}

/** For a page that has crashed or closed, or whose browser has. */
export function goneError(): Error {
  return renderError(
    'crash',
    'The browser crashed. It may be out of memory: try fewer --workers or a smaller --scale.',
  );
}

/** Emits the protocol's events by their names, and `gone` once. */
export class Session extends EventEmitter {
  isGone = false;
  readonly #calls = new Map<number, (message?: Message) => void>();

  constructor(
    private readonly post: (message: Message) => number,
    private readonly sessionId?: string,
  ) {
    super();
  }

  send<Result = unknown>(method: string, params: object = {}): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.isGone) throw goneError();
      this.#calls.set(this.post({method, params, sessionId: this.sessionId}), message => {
        if (!message || /crashed|target closed/i.test(message.error?.message ?? ''))
          reject(goneError());
        else if (message.error)
          reject(
            renderError('browser', `The browser refused ${method}: ${message.error.message}.`),
          );
        else resolve(message.result as Result);
      });
    });
  }

  receive(message: Message): void {
    if (message.method) return void this.emit(message.method, message.params);
    this.#calls.get(message.id!)?.(message);
    this.#calls.delete(message.id!);
  }

  end(): void {
    if (this.isGone) return;
    this.isGone = true;
    for (const settle of this.#calls.values()) settle();
    this.emit('gone');
  }
}

export class Connection {
  /** The browser's own. */
  readonly root: Session;
  readonly #sessions = new Map<string | undefined, Session>();
  #lastId = 0;

  constructor(
    private readonly input: Writable,
    output: Readable,
  ) {
    this.root = this.session();
    this.root.on('Target.detachedFromTarget', ({sessionId}: Message) => {
      this.#sessions.get(sessionId)?.end();
      this.#sessions.delete(sessionId);
    });
    const endAll = (): void => this.#sessions.forEach(session => session.end());
    input.on('error', endAll);
    output.on('error', endAll).on('close', endAll);

    let parts: Buffer[] = [];
    output.on('data', (chunk: Buffer) => {
      for (let end; (end = chunk.indexOf(0)) >= 0; chunk = chunk.subarray(end + 1), parts = []) {
        const message = JSON.parse(
          Buffer.concat([...parts, chunk.subarray(0, end)]).toString(),
        ) as Message;
        this.#sessions.get(message.sessionId)?.receive(message);
      }
      parts.push(chunk);
    });
  }

  session(id?: string): Session {
    const session = new Session(message => {
      this.input.write(`${JSON.stringify({...message, id: ++this.#lastId})}\0`);
      return this.#lastId;
    }, id);
    this.#sessions.set(id, session);
    return session;
  }
}
