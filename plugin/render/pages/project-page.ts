// One job's project in one page. Every call ends: with its result, a scene's error, a crash or a time-out.
import {
  isBacklotError,
  messageOf,
  renderError,
  type RenderReason,
} from '../../../runtime/errors.js';
import type {FindingDraft} from '../../../runtime/findings.js';
import type {FrameBatch, Packet} from '../../../runtime/render/packets.js';
import type {
  Heartbeat,
  Outline,
  PageCalls,
  PageJob,
  Reply,
  Sent,
} from '../../../runtime/render/protocol.js';
import {goneError} from '../../browser/connection.js';
import type {Tab} from '../../browser/tab.js';
import {RemoteLoads, type PageServer} from '../../capture/remote-loads.js';
import {PageFindings} from '../../findings/page-findings.js';
import type {CompiledProject} from '../project/project-server.js';
import type {InputName} from '../store/inputs.js';
import {PageLoads} from './page-loads.js';
import {watchRequests} from './quiet.js';
import {Watchdog} from './watchdog.js';

const STACK_FRAME = /\/@backlot\/bundle\/[^/]+\/([^:\s]+):(\d+):(\d+)/g;

export interface PageSettings {
  project: CompiledProject;
  job: PageJob;
  server: PageServer;
  isDownloading: () => boolean;
  signal: AbortSignal;
  /** Hears what a task had found when it failed. */
  onFailure: (findings: FindingDraft[]) => void;
}

export interface TaskListeners {
  onBeat?: (beat: Heartbeat) => void;
  onPacket?: (packet: Packet) => void;
  /** Whose packets those are. */
  stream?: number;
  onFrame?: (change: FrameBatch) => Promise<void>;
}

export interface Reads {
  names: InputName[];
  /** The `ETag` of each file as the page got it. */
  versions: Map<InputName, string>;
  /** True if the page has loaded something that no one can vouch for. */
  isLive: boolean;
  uncachedReads: string[];
}

type Method = keyof PageCalls;
type Answer<M extends Method> = Awaited<ReturnType<PageCalls[M]>>;

export class ProjectPage {
  /** Both are set by `open`. */
  outline!: Outline;
  loadFindings!: FindingDraft[];
  readonly #findings = new PageFindings();
  readonly #remote: RemoteLoads;
  readonly #loads: PageLoads;
  readonly #watchdog: Watchdog;
  readonly #failure: Promise<never>;
  #fail!: (error: unknown) => void;
  #listeners: TaskListeners = {};
  /** A call may begin while the one before still has packets to send. */
  readonly #streams = new Map<number, TaskListeners['onPacket']>();
  #calls = 0;
  #hasLoadedLive = false;

  constructor(
    private readonly tab: Tab,
    private readonly settings: PageSettings,
  ) {
    this.#failure = new Promise((_, reject) => (this.#fail = reject));
    this.#failure.catch(() => undefined);
    this.#remote = new RemoteLoads(settings.server, this.#findings);
    this.#loads = new PageLoads(tab, settings.server, this.#remote);
    this.#watchdog = new Watchdog(settings.job.patience, settings.isDownloading, this.#fail);
    tab.session.on('gone', () => this.#fail(goneError()));
    if (!settings.job.ignoreErrors) tab.onUncaught(error => this.#fail(this.#sceneError(error)));
    settings.signal.addEventListener('abort', this.#onAbort);
  }

  async open(): Promise<void> {
    const {project, job} = this.settings;
    [this.outline, this.loadFindings] = await this.#guard(async () => {
      await this.#connect();
      await this.tab.goto(project.urls.page);
      await this.tab.evaluate(`import(${JSON.stringify(project.urls.entry)}).then(() => {})`);
      return this.#send('open', job);
    });
  }

  /** Gives the answer, and what was found meanwhile. */
  call<M extends Exclude<Method, 'open'>>(
    method: M,
    task: Parameters<PageCalls[M]>[0],
    listeners: TaskListeners = {},
  ): Promise<[Answer<M>, FindingDraft[]]> {
    this.#listeners = listeners;
    if (listeners.onPacket) this.#streams.set(listeners.stream ?? 0, listeners.onPacket);
    return this.#guard(() => this.#send(method, task));
  }

  /** What the project's modules and these scenes have read so far. */
  async readsOf(scenes: number[]): Promise<Reads> {
    const [traced, late] = await this.call('trace', {scenes});
    for (const found of late) this.#findings.add(found);
    return {
      names: this.#loads.inputsOf(traced),
      versions: this.#loads.versions,
      isLive: this.#hasLoadedLive,
      uncachedReads: traced.uncachedReads,
    };
  }

  async close(): Promise<void> {
    this.settings.signal.removeEventListener('abort', this.#onAbort);
    await this.tab.close();
  }

  readonly #onAbort = (): void => this.#fail(this.settings.signal.reason);

  async #connect(): Promise<void> {
    const {tab, settings} = this;
    const bytesOf = (base64: string): Buffer => Buffer.from(base64, 'base64');
    // Failed here, since the page would hand the error back without its code.
    const orFail = (step: () => unknown): Promise<unknown> =>
      Promise.resolve().then(step).catch(this.#fail);
    const callbacks = {
      backlotQuiet: watchRequests(tab, settings.isDownloading),
      backlotBeat: (beat: Heartbeat) => (this.#watchdog.hear(beat), this.#listeners.onBeat?.(beat)),
      backlotFrame: (change: Sent<FrameBatch>) =>
        orFail(() => this.#listeners.onFrame!({...change, data: bytesOf(change.data)})),
      backlotPackets: (packets: Sent<Packet>[], stream: number) =>
        orFail(() => {
          for (const {data, alpha, ...facts} of packets)
            this.#streams.get(stream)!({
              ...facts,
              data: bytesOf(data),
              alpha: alpha ? bytesOf(alpha) : undefined,
            });
        }),
    };
    await Promise.all([
      ...Object.entries(callbacks).map(([name, callback]) => tab.expose(name, callback)),
      this.#findings.listenTo(
        tab,
        (message, stack) => this.#withSceneLine(message, stack),
        settings.job,
      ),
      this.#remote.attachTo(tab),
    ]);
  }

  /** As text, so that a row's `__proto__` stays a plain key. */
  async #send<M extends Method>(method: M, task: object): Promise<Answer<M>> {
    const call = `backlotCalls.${method}(JSON.parse(${JSON.stringify(JSON.stringify(task))}))`;
    const text = await this.tab.evaluate<string>(`${call}.then(JSON.stringify)`);
    const reply = JSON.parse(text) as Reply<Answer<M>>;
    if (!('failure' in reply)) return reply.value;
    const {reason, message, stack} = reply.failure;
    throw Object.assign(renderError(reason, message), {stack});
  }

  async #guard<T>(work: () => Promise<T>): Promise<[T, FindingDraft[]]> {
    this.settings.signal.throwIfAborted();
    this.#calls++;
    this.#watchdog.start();
    try {
      const working = work().catch((error: unknown) => {
        throw reasonOf(error) === 'crash' ? error : this.#sceneError(error);
      });
      const answer = await Promise.race([this.#failure, working]);
      await this.#remote.settled();
      const findings = await this.#findings.take();
      this.#hasLoadedLive ||= findings.some(
        ({code}) => code === 'REMOTE_LOAD' || code === 'CAPTURE_FAILED',
      );
      return [answer, findings];
    } catch (error) {
      // First, since a finding may be waiting for a page that is stuck.
      await this.close();
      if (reasonOf(error) !== 'crash' && !this.settings.signal.aborted)
        this.settings.onFailure(await this.#findings.take());
      throw error;
    } finally {
      if (!--this.#calls) this.#watchdog.stop();
    }
  }

  /** Adds the first place in the project's own code. */
  #sceneError(error: unknown): Error {
    return renderError(
      reasonOf(error),
      this.#withSceneLine(messageOf(error), (error as Error).stack ?? ''),
    );
  }

  #withSceneLine(message: string, stack: string): string {
    for (const [, file, line, column] of stack.matchAll(STACK_FRAME)) {
      const place = this.settings.project.locate(file!, Number(line), Number(column));
      if (place) return `${message} (in ${place})`;
    }
    return message;
  }
}

function reasonOf(error: unknown): RenderReason {
  return (isBacklotError(error) && error.reason) || 'scene';
}
