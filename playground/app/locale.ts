// The dev server holds the locale, and forgets it when it stops. This follows it and remembers it.
import * as i18n from './i18n';
import {settings} from './settings';

export const PSEUDO_LOCALE = 'en-XA';
export const LOCALES = [...i18n.locales, PSEUDO_LOCALE];
export const {setLocale} = i18n;

let current = i18n.locale;
const listeners = new Set<(locale: string) => void>();

export function currentLocale(): string {
  return current;
}

/** Calls the listener now, and whenever this page or another switches the locale. */
export function watchLocale(listener: (locale: string) => void): void {
  listeners.add(listener);
  listener(current);
}

export async function restoreLocale(): Promise<void> {
  const saved = settings.get('playground.locale');
  if (!saved || saved === current || !LOCALES.includes(saved)) return;
  // The page is still of use in the server's own locale.
  await setLocale(saved).catch(console.error);
}

import.meta.hot?.accept('./i18n', module => {
  if (!module) return;
  current = (module as unknown as typeof i18n).locale;
  settings.set('playground.locale', current);
  for (const listener of listeners) listener(current);
});
