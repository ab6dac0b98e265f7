// Machine translation of one project: what is missing, and shorter versions of what does not fit.
import {resolve} from 'node:path';
import {chooseLocales} from '../exchange/export.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {PSEUDO_LOCALE} from '../translate/locale-tags.js';
import {TranslationRecords} from '../translate/translation-records.js';
import type {Warn} from '../warn.js';
import {askFor} from './ask.js';
import type {Engine} from './engine.js';
import {createEngine, type EngineNeeds} from './engines/create-engine.js';
import {termsFor} from './glossary.js';
import type {TranslateReport} from './types.js';
import {
  contextAmong,
  describeOriginals,
  findWork,
  type Original,
  type ProjectFiles,
  type Wanted,
} from './work.js';
import {Writer, type Translated} from './writer.js';

export interface MachineNeeds extends EngineNeeds {
  dictionaries: Dictionaries;
  options: EngineNeeds['options'] & {render: {cachePath: string}};
}

export interface Listeners {
  warn: Warn;
  onProgress?: (locale: string, done: number, total: number) => void;
  signal?: AbortSignal;
}

export interface Translating {
  /** `all` is every locale that has a dictionary. */
  locales: string[];
  force?: boolean;
  /** Sends nothing, and writes nothing. */
  estimate?: boolean;
  /** Gives how many characters fit on screen, by key. It is called only if there is something to translate. */
  measureRooms?: () => Promise<Map<string, number>>;
}

export class Machine {
  readonly #originals: Original[];
  readonly #records: TranslationRecords;
  readonly #writer: Writer;
  #engine?: Engine;

  constructor(
    private readonly needs: MachineNeeds,
    files: ProjectFiles,
    private readonly listeners: Listeners,
  ) {
    const {dictionaries, root, options} = needs;
    this.#originals = describeOriginals(dictionaries, files, listeners.warn);
    this.#records = new TranslationRecords(dictionaries);
    this.#writer = new Writer(
      dictionaries,
      this.#records,
      resolve(root, options.render.cachePath, 'translating.jsonl'),
    );
  }

  get canShorten(): boolean {
    return !!this.needs.options.translator && this.#open().canShorten;
  }

  /** Undefined unless the locale's text is still the machine's. */
  machineTextOf(locale: string, key: string): string | undefined {
    const record = this.#records.get(locale, key);
    return record?.machine ? record.text : undefined;
  }

  async translate({
    locales: names,
    force = false,
    estimate,
    measureRooms,
  }: Translating): Promise<TranslateReport[]> {
    const {dictionaries} = this.needs;
    const locales = chooseLocales(dictionaries, names).filter(
      locale => ![dictionaries.defaultLocale, PSEUDO_LOCALE].includes(locale),
    );
    if (!estimate) this.#writer.recover();
    const finding = {dictionaries, records: this.#records, allStale: this.#records.stale(), force};
    const works = locales.map(locale => ({locale, ...findWork(this.#originals, locale, finding)}));
    const all = works.flatMap(({wanted}) => wanted);
    if (measureRooms && all.length) {
      // A missing key or translator should not wait for the measuring to show.
      this.#open();
      const rooms = await measureRooms();
      for (const wanted of all) wanted.room = rooms.get(wanted.key) ?? wanted.room;
    }
    const reports: TranslateReport[] = [];
    try {
      for (const {locale, wanted, stale} of works) {
        // There is nothing to translate in a text without letters, but the locale needs its key.
        const worded = wanted.filter(({text}) => /\p{L}/u.test(text));
        const characters = worded.reduce((sum, {text}) => sum + [...text].length, 0);
        const report: TranslateReport = {
          locale,
          keys: worded.map(({key}) => key),
          characters,
          translated: 0,
          atFirstTry: 0,
          rejected: [],
          stale,
        };
        reports.push(report);
        if (estimate) continue;
        const copied = wanted.filter(({text}) => !/\p{L}/u.test(text));
        if (worded.length) await this.#ask(locale, worded, report);
        this.#writer.add(copied.map(one => toTranslated(locale, one, one.text)));
      }
    } finally {
      if (!estimate) this.#writer.flush();
    }
    return reports;
  }

  /** Asks for shorter versions of the machine's own texts, and gives the keys that got one. */
  async shorten(locale: string, limits: Map<string, number>): Promise<string[]> {
    const wanted = this.#originals.flatMap((original): Wanted[] => {
      const [maxLength, own] = [limits.get(original.key), this.machineTextOf(locale, original.key)];
      return maxLength && own
        ? [{...original, room: maxLength, maxLength, previous: own, own}]
        : [];
    });
    try {
      if (wanted.length) await this.#ask(locale, wanted);
    } finally {
      this.#writer.flush();
    }
    return wanted.flatMap(({key, own}) => (this.machineTextOf(locale, key) === own ? [] : key));
  }

  /** Puts back texts that the machine had given earlier, by key. */
  restore(locale: string, texts: Map<string, string>): void {
    for (const original of this.#originals) {
      const [text, own] = [texts.get(original.key), this.machineTextOf(locale, original.key)];
      if (text && own) this.#writer.add([toTranslated(locale, {...original, own}, text)]);
    }
    this.#writer.flush();
  }

  #open(): Engine {
    return (this.#engine ??= createEngine(this.needs));
  }

  #ask(locale: string, wanted: Wanted[], report?: TranslateReport): Promise<void> {
    const engine = this.#open();
    const {glossary, instructions} = this.needs.options.translator!;
    const {onProgress, signal} = this.listeners;
    let done = 0;
    const advance = (count: number): void => onProgress?.(locale, (done += count), wanted.length);
    advance(0);
    return askFor(wanted, engine, {
      from: this.needs.dictionaries.defaultLocale,
      to: locale,
      glossary: termsFor(glossary, locale),
      instructions,
      signal,
      contextOf: contextAmong(this.#originals),
      onTranslated: (translated, tries) => {
        this.#writer.add(translated.map(({wanted, text}) => toTranslated(locale, wanted, text)));
        if (report) report.translated += translated.length;
        if (report && tries === 1) report.atFirstTry += translated.length;
        advance(translated.length);
      },
      onGivenUp: ({key}, problem) => (report?.rejected.push({key, problem}), advance(1)),
    });
  }
}

function toTranslated(locale: string, {key, text: source, own}: Wanted, text: string): Translated {
  return {locale, key, source, text, own};
}
