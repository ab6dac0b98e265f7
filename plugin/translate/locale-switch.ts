// Switches the dev server's locale. Modules are translated as a page fetches them, so a switch in
// the middle of a hot update would leave the page with texts of one locale and the voice of another.
import {setImmediate} from 'node:timers/promises';
import pLimit from 'p-limit';
import * as v from 'valibot';
import {backlotError} from '../../runtime/errors.js';
import type {OpenLocale} from '../../runtime/link/messages.js';
import type {Page, ServerLink} from '../server/link.js';
import type {Dictionaries} from './dictionaries.js';

// Milliseconds. A page that is slower than this notices the mix by itself, and reloads.
const LONGEST_WAIT = 15_000;

export function serveLocaleSwitch(
  link: ServerLink,
  dictionaries: Dictionaries,
  refresh: () => void,
): void {
  const inTurn = pLimit(1);
  /** Each with the function that ends the wait for it. */
  const followers = new Map<Page, (() => void) | undefined>();
  const rendering = new Set<Page>();
  let wanted: string;

  const current = (): OpenLocale => ({
    locale: dictionaries.locale,
    isDefault: dictionaries.locale === dictionaries.defaultLocale,
  });

  function waitFor(page: Page): Promise<void> {
    return new Promise(resolve => {
      const timer = setTimeout(resolve, LONGEST_WAIT).unref();
      followers.set(page, () => (clearTimeout(timer), resolve()));
    });
  }

  async function switchTo(locale: string): Promise<void> {
    // A scene that calls `setLocale` runs again after the update, and must not start another.
    if (locale !== wanted || locale === dictionaries.locale) return;
    if (rendering.size)
      throw backlotError(
        'ERR_LOCALE',
        `The editor is rendering ${dictionaries.locale}. Switch to ${locale} when it is done, or abort the render.`,
      );
    const ready = [...followers.keys()].map(waitFor);
    link.emit('locale:switching', locale);
    await Promise.all(ready);
    dictionaries.choose(locale);
    refresh();
    // Vite sends the update a few steps later, and the next switch must come after it.
    await setImmediate();
  }

  link.handle('locale:set', v.object({locale: v.string()}), async params => {
    const locale = (wanted = dictionaries.checkLocale(params.locale));
    await inTurn(() => switchTo(locale));
    return null;
  });
  link.handle('locale:follow', v.null(), (_params, page) =>
    inTurn(() => {
      if (link.has(page)) followers.set(page, undefined);
      return current();
    }),
  );
  link.handle('locale:ready', v.null(), (_params, page) => (followers.get(page)?.(), null));
  link.handle('locale:hold', v.boolean(), (isHeld, page) =>
    inTurn(() => {
      if (isHeld && link.has(page)) rendering.add(page);
      else rendering.delete(page);
      return current();
    }),
  );
  link.onLeave(page => {
    followers.get(page)?.();
    followers.delete(page);
    rendering.delete(page);
  });
}
