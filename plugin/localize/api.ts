import {parseOptions} from '../validation.js';
import {localizeSchema, translateSchema} from './options.js';
import type {Localized, LocalizeOptions, TranslateOptions, TranslateReport} from './types.js';

const QUIET = {warn: (): void => undefined, onProgress: (): void => undefined};

/** Does what `motion-backlot translate` does, and gives the list that `--json` prints. */
export async function translate(options: TranslateOptions = {}): Promise<TranslateReport[]> {
  const parsed = parseOptions('translate()', translateSchema, options);
  return (await import('./localize.js')).translateProject(parsed, QUIET);
}

/** Does what `motion-backlot localize` does, and gives what `--json` prints. */
export async function localize(options: LocalizeOptions = {}): Promise<Localized> {
  const parsed = parseOptions('localize()', localizeSchema, options);
  return (await import('./localize.js')).localizeProject(parsed, QUIET);
}
