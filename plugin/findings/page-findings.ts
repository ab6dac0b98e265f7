import type {FindingDraft} from '../../runtime/findings.js';
import type {PageJob, RenderPage} from '../../runtime/render/protocol.js';
import type {Tab} from '../browser/tab.js';

/** Adds the place in the project's own code, if the stack has one. */
export type Locate = (message: string, stack: string) => string;

/** What a page has found. It counts for the job only if the task that found it does. */
export class PageFindings {
  readonly #drafts: Promise<FindingDraft>[] = [];

  add(draft: FindingDraft | Promise<FindingDraft>): void {
    this.#drafts.push(Promise.resolve(draft));
  }

  /** Those since the last call, in the order in which they were seen. */
  take(): Promise<FindingDraft[]> {
    return Promise.all(this.#drafts.splice(0));
  }

  /** Gives the page its `backlotReport`. Call it before the page loads. */
  async listenTo(
    tab: Tab,
    locate: Locate,
    {ignoreErrors = false}: Pick<PageJob, 'ignoreErrors'>,
  ): Promise<void> {
    await tab.expose('backlotReport', (seen: FindingDraft, stack?: string) =>
      this.add(stack ? {...seen, message: locate(seen.message, stack)} : seen),
    );
    await tab.addInitScript(forwardWarnings, ignoreErrors);
  }
}

/** Runs in the page, since the video has moved on by the time that an event gets here. */
function forwardWarnings(ignoreErrors: boolean): void {
  const PREFIX = '[backlot] ';
  const page = window as unknown as RenderPage;
  const report = (code: FindingDraft['code'], message: string, stack?: string): void =>
    void page.backlotReport({code, message, ...page.backlotMoment?.()}, stack);

  for (const level of ['warn', 'error'] as const) {
    const print = console[level].bind(console);
    console[level] = (...values: unknown[]) => {
      const [text] = values;
      if (typeof text === 'string' && text.startsWith(PREFIX))
        report('WARNING', text.slice(PREFIX.length));
      print(...values);
    };
  }

  if (!ignoreErrors) return;
  const reportError = (error: unknown): void =>
    error instanceof Error
      ? report('LOGGED_ERROR', error.message.split('\n')[0]!, error.stack)
      : report('LOGGED_ERROR', String(error));
  addEventListener('error', event => reportError(event.error ?? event.message));
  addEventListener('unhandledrejection', event => reportError(event.reason));
}
