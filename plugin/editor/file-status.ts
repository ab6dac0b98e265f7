// What the tab shows of the project's dictionaries and of the files beside them.
import {isBacklotError} from '../../runtime/errors.js';
import type {ServerStatus} from '../../runtime/link/messages.js';
import type {MachineNeeds} from '../machine/machine.js';
import type {ProjectFiles} from '../machine/work.js';
import {narratedKeys} from '../narration/narrated-keys.js';
import {readOverrides} from '../timing/event-overrides.js';
import {checkTranslations} from '../translate/check.js';
import {TranslationRecords} from '../translate/translation-records.js';

export type FileStatus = Pick<
  ServerStatus,
  'missingKeys' | 'problems' | 'overrides' | 'canTranslate' | 'machineKeys'
>;

/** In every locale, for the sources that pages have loaded. */
export function checkFiles(
  {dictionaries, root, options}: MachineNeeds,
  {sources, projects}: ProjectFiles,
): FileStatus {
  const {locale, defaultLocale} = dictionaries;
  const found = checkTranslations(dictionaries, sources, () =>
    narratedKeys(dictionaries, projects),
  );
  const missing = found.filter(({kind}) => kind === 'missing');
  const problems = found.flatMap(({kind, locale, message}) => {
    if (kind === 'stale') return `${locale}: ${message}`;
    return kind === 'error' || kind === 'placeholders' ? message : [];
  });

  function orNone<Item>(read: () => Item[]): Item[] {
    try {
      return read();
    } catch (error) {
      if (!isBacklotError(error)) throw error;
      problems.push(error.message);
      return [];
    }
  }

  return {
    missingKeys: missing.map(({locale, message}) => `${locale}: ${message}`),
    problems,
    overrides: orNone(() => readOverrides(root)),
    canTranslate:
      !!options.translator &&
      locale !== defaultLocale &&
      missing.some(one => one.locale === locale),
    machineKeys: orNone(() => new TranslationRecords(dictionaries).machineKeysOf(locale)),
  };
}
