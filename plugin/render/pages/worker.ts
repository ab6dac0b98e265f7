// A worker is one page at a time. It opens one only when there is work, and another after a crash.
import {renderError} from '../../../runtime/errors.js';
import type {FindingDraft} from '../../../runtime/findings.js';
import type {BrowserKeeper} from '../../browser/browser-keeper.js';
import {isGone} from '../../browser/connection.js';
import {ProjectPage, type Answer, type PageSettings} from './project-page.js';

const MOST_TRIES = 4;

export interface OpenPage {
  page: ProjectPage;
  opened: [Answer<'open'>, FindingDraft[]];
}

export class Worker {
  #open?: OpenPage;

  constructor(
    private readonly browser: BrowserKeeper,
    private readonly settings: PageSettings,
  ) {}

  /** Runs `task` again, on a new page, if it crashes or gives null. `getPage` opens one if need be. */
  async attempt<T>(task: (getPage: () => Promise<OpenPage>) => Promise<T | null>): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        const result = await task(() => this.#page());
        if (result !== null) return result;
      } catch (error) {
        if (!isGone(error) || tries >= MOST_TRIES - 1) throw error;
      }
      await this.close();
      if (tries === MOST_TRIES)
        throw renderError(
          'scene',
          `The project did not load in ${tries} tries. Open it in the editor to see why.`,
        );
    }
  }

  async close(): Promise<void> {
    const open = this.#open;
    this.#open = undefined;
    await open?.page.close();
  }

  async #page(): Promise<OpenPage> {
    if (this.#open) return this.#open;
    const page = new ProjectPage(
      await this.browser.openTab(this.settings.project.mayUseStorage),
      this.settings,
    );
    try {
      return (this.#open = {page, opened: await page.open()});
    } catch (error) {
      await page.close();
      throw error;
    }
  }
}
