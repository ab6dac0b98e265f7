// What the editor knows of the texts in its modules, so that a faulty translation stops nothing.

export type Compile<Values, Result> = (
  message: string,
  locale: string,
) => (values: Values) => Result;

/** A text that is shown because the locale's own cannot be. */
export interface StandIn {
  text: string;
  /** Names the key and the file, with the remedy. */
  problem: string;
}

/** A text with placeholders, which may yet fail when it gets its values. */
export interface Formattable {
  text: string;
  /** The default locale's. */
  fallback: string;
  /** The key, file and line. */
  place: string;
}

export interface ModuleTexts {
  /** As messages name it. */
  module: string;
  locale: string;
  defaultLocale: string;
  standIns: StandIn[];
  formattables: Formattable[];
}

export interface EditorTexts {
  /** What to show for a message that cannot be formatted. Undefined if it is from no dictionary. */
  recover<Values, Result>(
    failure: {message: string; values: Values; problem: string},
    compile: Compile<Values, Result>,
  ): Result | string | undefined;
  noteFormatted(message: string, result: unknown): void;
  /** The default locale, if the text is or holds a stand-in. */
  standInLocaleOf(text: string): string | undefined;
  /** Resolves once the page's modules are known to be of one locale. If they are not, it reloads. */
  whenOfOneLocale(): Promise<void>;
}
