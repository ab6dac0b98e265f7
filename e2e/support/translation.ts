import {expect, type Page} from '@playwright/test';
import type {Files, Project} from './project.js';

declare global {
  /** The project under test puts it there. */
  function setLocale(locale: string): Promise<void>;
}

export const OFFER_DICTIONARIES: Files = {
  'locales/en.yaml': `offer: '{years, plural, one {# year} other {# years}}'`,
  'locales/de.yaml': `offer: '{years, plural, one {# Jahr} other {# Jahre}}'`,
};

/** Has a scene put `setLocale` on the window, for `switchLocale`. */
export function exposeSetLocale(project: Project, scene: string): void {
  project.edit(
    scene,
    /^/,
    `import {setLocale} from 'motion-backlot/i18n'; Object.assign(window, {setLocale});`,
  );
}

export function switchLocale(page: Page, locale: string): Promise<void> {
  return page.evaluate(locale => setLocale(locale), locale);
}

/** Fails if the page is loaded anew during the action. */
export async function withoutReload(page: Page, action: () => Promise<void>): Promise<void> {
  await page.evaluate(() => Object.assign(window, {sameDocument: true}));
  await action();
  expect(await page.evaluate(() => 'sameDocument' in window), 'the page was kept').toBe(true);
}
