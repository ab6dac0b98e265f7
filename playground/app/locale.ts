// The dev server holds the locale, and forgets it when it stops. This follows it and remembers it.
import * as i18n from './i18n';
import {settings} from './settings';

export const PSEUDO_LOCALE = 'en-XA';
export const {setLocale} = i18n;

let current = i18n.locale;
let available = i18n.locales;
const listeners = new Set<(locale: string) => void>();

export function currentLocale(): string {
  return current;
}

export function listLocales(): string[] {
  return [...available, PSEUDO_LOCALE];
}

/** Calls the listener now, and whenever a page switches the locale or a dictionary changes. */
export function watchLocale(listener: (locale: string) => void): void {
  listeners.add(listener);
  listener(current);
}

/** Only for a new server. Later it would switch the pages that are open already. */
export async function restoreLocale(): Promise<void> {
  if (!document.querySelector('meta[name=first-page]'))
    return void settings.set('playground.locale', current);
  const saved = settings.get('playground.locale');
  if (!saved || saved === current || !listLocales().includes(saved)) return;
  // The page is still of use in the server's own locale.
  await setLocale(saved).catch(console.error);
}

import.meta.hot?.accept('./i18n', module => {
  if (!module) return;
  ({locale: current, locales: available} = module as unknown as typeof i18n);
  settings.set('playground.locale', current);
  for (const listener of listeners) listener(current);
});
