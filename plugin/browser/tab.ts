import {renderError} from '../../runtime/errors.js';
import type {Connection, Session} from './connection.js';

const BINDING = 'backlotBinding';

interface Thrown {
  text: string;
  exception?: {description?: string; value?: unknown};
}

export interface TabRequest {
  requestId: string;
  /** As DevTools names it: `Font`, `Fetch` and so on. */
  type?: string;
  request: {url: string; headers: Record<string, string>};
}

type Callback = (...args: never[]) => unknown;

export class Tab {
  readonly #callbacks = new Map<string, Callback>();

  private constructor(
    readonly session: Session,
    readonly close: () => Promise<void>,
  ) {
    session.on('Inspector.targetCrashed', () => session.end());
    session.on('Page.javascriptDialogOpening', () =>
      this.#tell('Page.handleJavaScriptDialog', {accept: false}),
    );
    session.on(
      'Runtime.bindingCalled',
      ({payload}: {payload: string}) => void this.#answer(payload),
    );
  }

  static async open(connection: Connection, isIsolated: boolean): Promise<Tab> {
    const {root} = connection;
    const context = isIsolated ? await root.send<object>('Target.createBrowserContext') : undefined;
    const target = await root.send<object>('Target.createTarget', {url: 'about:blank', ...context});
    const {sessionId} = await root.send<{sessionId: string}>('Target.attachToTarget', {
      ...target,
      flatten: true,
    });
    const session = connection.session(sessionId);
    const tab = new Tab(session, async () => {
      session.end();
      await root
        .send(context ? 'Target.disposeBrowserContext' : 'Target.closeTarget', context ?? target)
        .catch(() => undefined);
    });
    await Promise.all([
      session.send('Inspector.enable'),
      session.send('Page.enable'),
      session.send('Runtime.enable'),
      session.send('Runtime.addBinding', {name: BINDING}),
      // With no room for bodies, or every clip that is played would stay in memory.
      session.send('Network.enable', {
        maxTotalBufferSize: 1,
        maxResourceBufferSize: 1,
        maxPostDataSize: 1,
      }),
      session.send('Network.setCacheDisabled', {cacheDisabled: true}),
      // A tab in the background would load no clip.
      session.send('Emulation.setFocusEmulationEnabled', {enabled: true}),
      // Fixed, so that the machine's settings cannot show in the video.
      session.send('Emulation.setDeviceMetricsOverride', {
        width: 1280,
        height: 720,
        deviceScaleFactor: 1,
        mobile: false,
      }),
      session.send('Emulation.setUserAgentOverride', {userAgent: '', acceptLanguage: 'en-US'}),
      // Refused if another tab of the same process has already set the same.
      session.send('Emulation.setLocaleOverride', {locale: 'en-US'}).catch(() => undefined),
      session.send('Emulation.setTimezoneOverride', {timezoneId: 'UTC'}).catch(() => undefined),
      tab.addInitScript(relayCalls, BINDING),
    ]);
    return tab;
  }

  /** Runs in the next document, before its own scripts. */
  async addInitScript<Argument>(
    script: (argument: Argument) => void,
    argument?: Argument,
  ): Promise<void> {
    const source = `(${String(script)})(${JSON.stringify(argument)})`;
    await this.session.send('Page.addScriptToEvaluateOnNewDocument', {source});
  }

  /** Gives the next document a global function. Its promise resolves, to nothing, when `callback`'s does. */
  async expose(name: string, callback: Callback): Promise<void> {
    this.#callbacks.set(name, callback);
    const source = `globalThis.${name} = ${BINDING}Relay.bind(null, '${name}')`;
    await this.session.send('Page.addScriptToEvaluateOnNewDocument', {source});
  }

  async goto(url: string): Promise<void> {
    const parsed = new Promise(resolve =>
      this.session.once('Page.domContentEventFired', resolve).once('gone', resolve),
    );
    const {errorText} = await this.session.send<{errorText?: string}>('Page.navigate', {url});
    if (errorText)
      throw renderError(
        'browser',
        `The browser cannot reach the dev server (${errorText}). Check its proxy settings.`,
      );
    await parsed;
  }

  /** What the expression throws is thrown here, with the page's stack. */
  async evaluate<Value>(expression: string): Promise<Value> {
    const {result, exceptionDetails} = await this.session.send<{
      result: {value: Value};
      exceptionDetails?: Thrown;
    }>('Runtime.evaluate', {expression, awaitPromise: true, returnByValue: true});
    if (exceptionDetails) throw toError(exceptionDetails);
    return result.value;
  }

  /** Hears what the page throws or rejects and does not handle. */
  onUncaught(listener: (error: Error) => void): void {
    this.session.on('Runtime.exceptionThrown', ({exceptionDetails}: {exceptionDetails: Thrown}) =>
      listener(toError(exceptionDetails)),
    );
  }

  onRequest(listener: (request: TabRequest) => void): void {
    this.session.on('Network.requestWillBeSent', listener);
  }

  async #answer(payload: string): Promise<void> {
    const [name, serial, args] = JSON.parse(payload) as [string, number, never[]];
    await this.#callbacks.get(name)?.(...args);
    this.#tell('Runtime.evaluate', {expression: `${BINDING}Relay.settle(${Number(serial)})`});
  }

  #tell(method: string, params: object): void {
    this.session.send(method, params).catch(() => undefined);
  }
}

function toError({text, exception}: Thrown): Error {
  const stack =
    exception?.description ?? (exception && 'value' in exception ? String(exception.value) : text);
  return Object.assign(renderError('scene', stack.split('\n')[0]!.replace(/^\w*Error: /, '')), {
    stack,
  });
}

/** Runs in the page. A binding takes one string, and gives nothing back. */
function relayCalls(binding: string): void {
  const globals = globalThis as unknown as Record<string, (payload: string) => void>;
  const waiting = new Map<number, () => void>();
  let serial = 0;
  const relay = (name: string, ...args: unknown[]): Promise<void> =>
    new Promise(resolve => {
      waiting.set(++serial, resolve);
      globals[binding]!(JSON.stringify([name, serial, args]));
    });
  const settle = (serial: number): void => void (waiting.get(serial)?.(), waiting.delete(serial));
  Object.assign(globals, {[`${binding}Relay`]: Object.assign(relay, {settle})});
}
