import {backlotError} from '../errors.js';
import {locale, switchLocale} from './backlot.slot.js';

/** Switches the dev server, and so every page that is open on it, through HMR. */
export async function setLocale(next: string): Promise<void> {
  if (switchLocale) {
    await switchLocale(next);
  } else if (next !== locale) {
    throw backlotError(
      'ERR_LOCALE',
      `Only a dev server with backlot() can switch to "${next}". Build once per locale, with BACKLOT_LOCALE.`,
    );
  }
}
