// A job's page. It opens when there is work, and starts over after a crash or when the work asks to.
import pLimit from 'p-limit';
import {isBacklotError, renderError} from '../../../runtime/errors.js';
import type {BrowserKeeper} from '../../browser/browser-keeper.js';
import {ProjectPage, type PageSettings} from './project-page.js';

const MOST_CRASHES = 3;
const MOST_TRIES = 6;

/** Thrown by work that has to be done again, in a page that has run nothing. */
export class StartOver extends Error {}

export class JobPage {
  readonly #oneAtATime = pLimit(1);
  readonly #closing = new AbortController();
  #page?: ProjectPage;

  constructor(
    private readonly browser: BrowserKeeper,
    private readonly settings: PageSettings,
  ) {}

  use<T>(work: (page: ProjectPage) => Promise<T>): Promise<T> {
    return this.#oneAtATime(async () => {
      for (let tries = 1, crashes = 0; tries <= MOST_TRIES; tries++) {
        try {
          return await work(this.#page ?? (await this.#open()));
        } catch (error) {
          await this.forget();
          this.#closing.signal.throwIfAborted();
          const isCrash = isBacklotError(error) && error.reason === 'crash';
          if (isCrash ? ++crashes === MOST_CRASHES : !(error instanceof StartOver)) throw error;
        }
      }
      throw renderError(
        'scene',
        `The project did not load in ${MOST_TRIES} tries. Open it in the editor to see why.`,
      );
    });
  }

  /** The next work gets a new page. */
  async forget(): Promise<void> {
    const page = this.#page;
    this.#page = undefined;
    await page?.close();
  }

  /** Also ends the work that is under way. */
  async close(): Promise<void> {
    this.#closing.abort();
    await this.#oneAtATime(() => this.forget());
  }

  async #open(): Promise<ProjectPage> {
    const signal = AbortSignal.any([this.settings.signal, this.#closing.signal]);
    signal.throwIfAborted();
    const tab = await this.browser.openTab(this.settings.project.mayUseStorage);
    const page = (this.#page = new ProjectPage(tab, {...this.settings, signal}));
    await page.open();
    return page;
  }
}
