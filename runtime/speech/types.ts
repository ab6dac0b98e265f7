export type {Line} from '../cache/types.js';

export interface Word {
  text: string;
  /** Where it begins in the spoken text, as a string index. */
  index: number;
  /** Seconds from the start of the speech. */
  start: number;
  end: number;
  /** True if the provider gave no time for it. */
  estimated: boolean;
}

/** What a sound says. */
export interface Spoken {
  /** Of a line of the narration. */
  key?: string;
  text: string;
  /** What subtitles show. Empty for none. The words belong to `text`, which may differ. */
  caption: string;
  locale: string;
  /** In order, without the spaces and punctuation between them. */
  words: Word[];
}

export interface Speech {
  url: string;
  /** Seconds. */
  duration: number;
  words: Word[];
}

/** What a recording depends on, besides its line. */
export interface SpeechRecipe {
  /** A hash of the provider, its model and its settings. */
  fingerprint: string;
  /** Whether the provider is told the locale's language. */
  usesLanguage?: boolean;
}

/** What a page may know of the `speech` option. */
export interface PageSpeechSettings extends SpeechRecipe {
  /** For the locales with settings of their own, in lower case. */
  recipes: Record<string, SpeechRecipe>;
  /** By locale, in lower case. */
  voices: Record<string, string>;
  /** Whether the provider is told the locale. If not, locales with the same text share a recording. */
  usesLocale: boolean;
  /** A factor on the project's track while something is said. */
  duck?: number;
}
