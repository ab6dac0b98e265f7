import {relative} from 'node:path';
import {backlotError, isBacklotError} from '../../runtime/errors.js';
import {isLookedUp, isUnrelated} from './bilingual/unrelated.js';
import {bilingualFormatOf} from './bilingual/units.js';
import {readDictionary, type Dictionary} from './dictionary.js';
import {
  directoryOf,
  findDictionaries,
  isDictionaryPath,
  type DictionaryFile,
  type DictionaryFiles,
} from './dictionary-files.js';
import {servingLocales} from './locale-parents.js';
import {languageOf, PSEUDO_LOCALE, toLocaleTag} from './locale-tags.js';
import type {DictionaryLocation} from '../option-types.js';
import type {ResolvedTranslateOptions} from './options.js';
import {isMarkedIn} from './untranslatable.js';

interface Overrides {
  /** Beats the configured locale. */
  localeOverride?: string;
  /** False for `translate: false`. */
  markers?: boolean;
  /** The expressions of the project's markers. They tell its PO and XLIFF files from another program's. */
  listMarkers?: () => string[];
}

/** A project's locales and their dictionaries. Files are read on first use, and kept until `reset`. */
export class Dictionaries {
  /** When false, no file has markers, and no folder is taken for one of dictionaries. */
  readonly isOn: boolean;
  readonly #listMarkers?: () => string[];
  #files?: DictionaryFiles;
  #unrelated: DictionaryFile[] = [];
  #chosen?: string;
  #fallbacks?: DictionaryFile[];
  readonly #serving = new Map<string, DictionaryFile[]>();
  readonly #read = new Map<DictionaryFile, Dictionary>();

  constructor(
    readonly root: string,
    readonly options: ResolvedTranslateOptions,
    {localeOverride, markers = true, listMarkers}: Overrides = {},
  ) {
    this.isOn = markers;
    this.#listMarkers = listMarkers;
    this.#chosen = localeOverride && (toLocaleTag(localeOverride) ?? localeOverride);
  }

  get locales(): string[] {
    return [...this.#found.byLocale.keys()].sort();
  }

  /** Those with a dictionary in our own layout, `<locale>.yaml`. */
  get ownLocales(): string[] {
    return [...this.#found.byLocale]
      .filter(([, [file]]) => file!.isOwn && !bilingualFormatOf(file!.path))
      .map(([locale]) => locale)
      .sort();
  }

  get defaultLocale(): string {
    const named = this.options.defaultLocale;
    if (named) return toLocaleTag(named) ?? named;
    const {ownLocales} = this;
    const locales = ownLocales.length ? ownLocales : this.locales;
    return locales.includes('en') ? 'en' : (locales[0] ?? 'en');
  }

  /** The active locale. */
  get locale(): string {
    return this.#chosen ?? this.#found.locale ?? this.defaultLocale;
  }

  /** The folders in which a change may matter. */
  get folders(): string[] {
    if (!this.isOn) return [];
    const fallback = this.#fallbackLocation;
    return [this.options, ...(fallback ? [fallback] : [])].flatMap(location => [
      directoryOf(this.root, location),
      ...(location.path ? [directoryOf(this.root, {path: location.path})] : []),
    ]);
  }

  /** The files of every locale. */
  get paths(): string[] {
    return [...this.#found.byLocale.values()].flat().map(({path}) => path);
  }

  /** Whether a change at this path, which may be new or gone, can change a translation. */
  dependOn(path: string): boolean {
    const isInFolder = (folder: string): boolean =>
      folder === path ||
      isDictionaryPath(folder, path) ||
      isDictionaryPath(folder, path, this.options.ext);
    return this.folders.some(isInFolder) || this.paths.includes(path);
  }

  reset(): void {
    this.#files = this.#fallbacks = undefined;
    this.#unrelated = [];
    this.#read.clear();
    this.#serving.clear();
  }

  /** A marker that has just been written may be the first to use a file that seemed unrelated. */
  noticeMarkers(expressions: string[]): void {
    if (this.#unrelated.some(file => this.#isLookedUp(file, expressions))) this.reset();
  }

  choose(name: string): void {
    this.#chosen = this.checkLocale(name);
  }

  /** Gives the locale's usual spelling, or throws if it has no dictionary. */
  checkLocale(name: string): string {
    const locale = toLocaleTag(name) ?? name;
    const source = this.isPseudo(locale) ? this.defaultLocale : locale;
    if (this.covers(locale)) return locale;
    if (!this.isOn) {
      throw backlotError(
        'ERR_LOCALE',
        `With translate: false the only locale is "${this.locale}". Remove that option to use "${locale}".`,
      );
    }
    const folder = this.nameOf(this.folders[0]!) || '.';
    const others = this.locales.length ? `, or choose one of: ${this.locales.join(', ')}` : '';
    const language = languageOf(source);
    const unrelated = this.#unrelated.find(file => file.locale === source);
    let reason = '';
    if (unrelated)
      reason = `, since ${this.nameOf(unrelated.path)} has none of this project's keys`;
    else if (language && this.locales.includes(language))
      reason = `, and "${language}" is in another script`;
    throw backlotError(
      'ERR_LOCALE',
      `There is no dictionary for "${source}"${reason}. Add ${folder}/${source}.yaml${others}.`,
    );
  }

  /** Whether the locale can be used, which takes a dictionary for it or for a parent of it. */
  covers(locale: string): boolean {
    if (!this.isOn) return locale === this.locale;
    return this.filesFor(locale).length > 0;
  }

  isPseudo(locale: string): boolean {
    return locale === PSEUDO_LOCALE && !this.#found.byLocale.has(locale);
  }

  /** The locale's own files, then those of its parents. */
  filesFor(locale: string): DictionaryFile[] {
    const files = this.#serving.get(locale) ?? this.#filesIn(this.#found, locale);
    this.#serving.set(locale, files);
    return files;
  }

  open(file: DictionaryFile): Dictionary {
    const {path, rival} = file;
    const name = this.nameOf(path);
    if (rival) {
      throw backlotError(
        'ERR_DICTIONARY',
        `${[name, this.nameOf(rival)].sort().join(' and ')} are for the same locale. Keep one of them.`,
      );
    }
    const dictionary =
      this.#read.get(file) ?? readDictionary(file, name, this.options.keyPartSeparator);
    this.#read.set(file, dictionary);
    return dictionary;
  }

  /** The dictionaries that stand in for a missing key. */
  get fallbacks(): DictionaryFile[] {
    if (this.options.strictDictionary) return [];
    if (this.#fallbacks) return this.#fallbacks;
    const location = this.#fallbackLocation;
    const files = location ? findDictionaries(this.root, location) : undefined;
    const locale = files?.locale ?? this.defaultLocale;
    return (this.#fallbacks = files ? this.#filesIn(files, locale) : this.filesFor(locale));
  }

  /** The dictionaries that the others are translated from. */
  get originals(): DictionaryFile[] {
    return this.fallbacks.length ? this.fallbacks : this.filesFor(this.defaultLocale);
  }

  /** Whether the default dictionary has the comment `# do not translate` on this key, or on its group. */
  isUntranslatable(key: string): boolean {
    try {
      const chain = this.originals.map(file => this.open(file));
      return isMarkedIn(chain, key, this.options.keyPartSeparator);
    } catch (error) {
      // Other locales can be built although the default one is broken.
      if (isBacklotError(error)) return false;
      throw error;
    }
  }

  nameOf(path: string): string {
    return relative(this.root, path).replaceAll('\\', '/');
  }

  get #found(): DictionaryFiles {
    if (!this.isOn) return {byLocale: new Map()};
    return (this.#files ??= this.#withoutUnrelated(
      findDictionaries(this.root, this.options, this.options.defaultLocale),
    ));
  }

  /** A PO or XLIFF file may be another program's. It is ours if a marker or a dictionary has one of its keys. */
  #withoutUnrelated(found: DictionaryFiles): DictionaryFiles {
    const files = [...found.byLocale.values()].flat();
    const others = files.filter(({path}) => !bilingualFormatOf(path));
    if (!others.length && !this.#listMarkers) return found;
    const named = [found.locale, toLocaleTag(this.options.defaultLocale ?? '')];
    const doubtful = files.filter(
      file =>
        bilingualFormatOf(file.path) &&
        !named.includes(file.locale) &&
        isUnrelated(file, others, this),
    );
    const markers = doubtful.length ? (this.#listMarkers?.() ?? []) : [];
    this.#unrelated = doubtful.filter(file => !this.#isLookedUp(file, markers));
    const kept = [...found.byLocale].filter(
      ([, own]) => !own.every(file => this.#unrelated.includes(file)),
    );
    return {...found, byLocale: new Map(kept)};
  }

  #isLookedUp(file: DictionaryFile, expressions: string[]): boolean {
    return isLookedUp(file, expressions.join('\n').toLowerCase(), this.options.keyPartSeparator);
  }

  get #fallbackLocation(): DictionaryLocation | undefined {
    const given = this.options.defaultDictionary;
    if (typeof given === 'string') return {path: given};
    if (!given || given.path || given.localeDirectory) return given;
    return {directory: directoryOf(this.root, this.options), ext: this.options.ext, ...given};
  }

  #filesIn({byLocale}: DictionaryFiles, locale: string): DictionaryFile[] {
    const wanted = this.isPseudo(locale) ? this.defaultLocale : locale;
    return servingLocales(wanted, [...byLocale.keys()]).flatMap(tag => byLocale.get(tag)!);
  }
}
