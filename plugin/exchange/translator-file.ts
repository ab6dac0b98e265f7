// A file that a translator sends back, in whichever format.
import {isAscii} from 'node:buffer';
import {basename, dirname, extname} from 'node:path';
import {backlotError} from '../../runtime/errors.js';
import {isUnicode, readBytes} from '../files/text-file.js';
import {decodeBilingual, parseLanguages} from '../translate/bilingual/read.js';
import {bilingualFormatOf, type UnitFile} from '../translate/bilingual/units.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {dictionaryFileOptions} from '../translate/dictionary.js';
import {parseDictionaryName} from '../translate/file-names.js';
import {languageOf, toKnownLocale} from '../translate/locale-tags.js';
import type {Warn} from '../warn.js';
import {readCsv, readXlsx} from './csv.js';

export interface TranslatorFile extends UnitFile {
  path: string;
  /** As messages name it. */
  name: string;
  /** Whether a spreadsheet may have saved it in a code page, with `?` for what that lacks. */
  mayHaveLostLetters: boolean;
  /** True if the file holds other languages too, so that its name says nothing. */
  isOneOfMany?: boolean;
}

/** One for each language that it holds. */
export function readTranslatorFile(
  path: string,
  dictionaries: Dictionaries,
  warn: Warn,
): TranslatorFile[] {
  const name = dictionaries.nameOf(path);
  if (/\.(srt|vtt|sbv)$/i.test(path))
    throw backlotError(
      'ERR_INVALID_INPUT',
      `${name} holds captions, which have no keys. To make the narration from them, run "motion-backlot align ${name}". Its translations then go through "export" and "import".`,
    );
  const options = {...dictionaryFileOptions(name), code: 'ERR_INVALID_INPUT'} as const;
  const bytes = readBytes(path, options);
  if (/\.(csv|tsv|txt)$/i.test(path)) {
    const mayHaveLostLetters = !isUnicode(bytes) || (isAscii(bytes) && !bytes.includes(0));
    return [{...readCsv(bytes, options, warn), path, name, mayHaveLostLetters}];
  }
  if (/\.xls[xm]$/i.test(path))
    return [{...readXlsx(bytes, options, warn), path, name, mayHaveLostLetters: false}];
  const format = bilingualFormatOf(path) ?? (/(xliff|\.xml)$/i.test(path) ? 'xliff' : undefined);
  if (!format) {
    throw backlotError(
      'ERR_INVALID_INPUT',
      `${name} is in a format that is not read. Save it as .xlf, .po or, from a spreadsheet, as .xlsx or "CSV UTF-8".`,
    );
  }
  const text = decodeBilingual(bytes, format, options);
  const languages = parseLanguages(text, format, options, dictionaries.options.keyPartSeparator);
  const isOneOfMany = languages.length > 1;
  return languages.map(units => ({...units, path, name, isOneOfMany, mayHaveLostLetters: false}));
}

/** The part of a file that `--locale` means. */
export function partFor(parts: TranslatorFile[], locale: string): TranslatorFile {
  if (parts.length === 1) return parts[0]!;
  const tags = parts.map(part => toKnownLocale(part.locale ?? ''));
  const akin = parts.filter((_, at) => tags[at] && languageOf(tags[at]) === languageOf(locale));
  const part = parts[tags.indexOf(locale)] ?? (akin.length === 1 ? akin[0] : undefined);
  if (part) return part;
  throw backlotError(
    'ERR_LOCALE',
    `${parts[0]!.name} holds ${tags.filter(Boolean).join(' and ')}. Name one of them with --locale, or leave it out for all.`,
  );
}

/** A wrong guess would put one language over another, so any doubt is an error. */
export function localeOfFile(file: TranslatorFile, {locales, defaultLocale}: Dictionaries): string {
  const {path, name} = file;
  const doubt = (problem: string): Error =>
    backlotError('ERR_LOCALE', `${name} ${problem}. Name its locale with --locale.`);
  const declared = toKnownLocale(file.locale ?? '');
  const written = parseDictionaryName(basename(path, extname(path)))?.locale;
  const named = file.isOneOfMany ? undefined : toKnownLocale(written ?? '');

  if (!declared) {
    const locale = file.isOneOfMany ? undefined : (named ?? toKnownLocale(basename(dirname(path))));
    // A service may keep the name of the file that it was given.
    if (locale && locale !== defaultLocale) return locale;
    throw doubt('does not say which language it is translated into');
  }
  if (named && (named !== defaultLocale || named === declared)) {
    // Tools turn `de` into `de-DE`, and `pt-BR` into `pt`.
    const isRespelt =
      (declared === languageOf(named) ||
        (named === languageOf(declared) && !locales.includes(declared))) &&
      (locales.includes(named) || !locales.includes(declared));
    if (named === declared || isRespelt) return named;
    throw doubt(`is named for "${named}", but says that it holds "${declared}"`);
  }
  const language = languageOf(declared)!;
  if (!locales.includes(declared) && locales.includes(language))
    throw doubt(`holds "${declared}", which may be a new locale or the project's "${language}"`);
  return declared;
}
