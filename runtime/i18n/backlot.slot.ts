// The plugin replaces this module with the project's own values.
import type {EditorTexts} from './editor-texts.js';

/** The locale that markers were translated into. */
export const locale: string = 'en';

/** Every locale that has a dictionary, sorted. */
export const locales: readonly string[] = [];

/** The writing direction of `locale`. */
export const direction: 'ltr' | 'rtl' = 'ltr';

/** Only the editor has it. */
export const editorTexts: EditorTexts | undefined = undefined;

export const switchLocale: ((locale: string) => Promise<unknown>) | undefined = undefined;
