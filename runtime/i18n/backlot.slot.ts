// The plugin replaces this module with the project's own values.

/** The locale that markers were translated into. */
export const locale: string = 'en';

/** Every locale that has a dictionary, sorted. */
export const locales: readonly string[] = [];

/** The writing direction of `locale`. */
export const direction: 'ltr' | 'rtl' = 'ltr';

export const switchLocale: ((locale: string) => Promise<unknown>) | undefined = undefined;
