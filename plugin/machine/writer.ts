// Writes translations as they come. Editing a large dictionary takes longer than a quick engine does, so each
// batch goes into a journal at once, and into the dictionary as often as that costs little.
import {appendFileSync, existsSync, mkdirSync, rmSync} from 'node:fs';
import {dirname} from 'node:path';
import * as v from 'valibot';
import {destinationOf, mergeInto, type Destination} from '../exchange/destinations.js';
import {findSourceText, openOwn, openSources} from '../exchange/source-texts.js';
import {replaceFiles} from '../files/editable-file.js';
import {readTextFile, ANY_CODE_PAGE} from '../files/text-file.js';
import {bilingualFormatOf, type NewUnit} from '../translate/bilingual/units.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {textIn} from '../translate/dictionary.js';
import type {TranslationRecords} from '../translate/translation-records.js';
import {parseJson} from './engines/service.js';

// Writing may take a tenth of the time.
const REST = 9;

const translatedSchema = v.object({
  locale: v.string(),
  key: v.string(),
  source: v.string(),
  text: v.string(),
  /** What it replaces. If the dictionary has anything else by now, that is a person's, and stays. */
  own: v.optional(v.string()),
});

export type Translated = v.InferOutput<typeof translatedSchema>;

export class Writer {
  #waiting: Translated[] = [];
  #notBefore = 0;
  #timer?: NodeJS.Timeout;

  constructor(
    private readonly dictionaries: Dictionaries,
    private readonly records: TranslationRecords,
    private readonly journal: string,
  ) {}

  /** Writes what a run that was killed had left in the journal. */
  recover(): void {
    if (!existsSync(this.journal)) return;
    const options = {
      name: this.journal,
      code: 'ERR_DISK',
      maxMegabytes: 256,
      legacyEncoding: ANY_CODE_PAGE,
    } as const;
    this.#waiting = readTextFile(this.journal, options)
      .split('\n')
      .map(parseJson)
      .filter(line => v.is(translatedSchema, line));
    this.flush();
  }

  add(batch: Translated[]): void {
    if (!batch.length) return;
    mkdirSync(dirname(this.journal), {recursive: true});
    // In ASCII, so that a line that is cut off spoils no other.
    const lines = batch.map(one =>
      JSON.stringify(one).replace(
        /[^ -~]/g,
        unit => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
      ),
    );
    appendFileSync(this.journal, `\n${lines.join('\n')}`);
    this.#waiting.push(...batch);
    const rest = this.#notBefore - performance.now();
    if (rest <= 0) return this.flush();
    this.#timer ??= setTimeout(() => {
      try {
        this.flush();
      } catch {
        // The last `flush` meets the same fault, and reports it.
      }
    }, rest);
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const startedAt = performance.now();
    const {dictionaries, records} = this;
    const merges = new Map<string, {destination: Destination; units: NewUnit[]}>();
    if (this.#waiting.length) dictionaries.reset();
    const sources = openSources(dictionaries);
    for (const locale of new Set(this.#waiting.map(one => one.locale))) {
      const own = openOwn(dictionaries, locale);
      for (const {key, source, text, own: replaced} of this.#waiting.filter(
        one => one.locale === locale,
      )) {
        const original = findSourceText(sources, key);
        if (!original || ![replaced, text].includes(textIn(own, key))) continue;
        const destination = destinationOf(key, original.dictionary, locale, own, dictionaries);
        const {path} = destination.file;
        if (!text && bilingualFormatOf(path)) continue;
        if (!merges.has(path)) merges.set(path, {destination, units: []});
        merges.get(path)!.units.push({key, text, source});
        records.set(locale, key, {source, text, machine: true});
      }
    }
    const files = [...merges.values()].map(({destination, units}) =>
      mergeInto(destination, units, dictionaries),
    );
    replaceFiles([...files, ...records.replacements()]);
    if (files.length) dictionaries.reset();
    rmSync(this.journal, {force: true});
    this.#waiting = [];
    this.#notBefore = performance.now() + REST * (performance.now() - startedAt);
  }
}
