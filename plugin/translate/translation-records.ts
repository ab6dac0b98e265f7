// `backlot.translations.json`: what each translation was made from, which tells when it is stale.
import {join} from 'node:path';
import * as v from 'valibot';
import {isBacklotError} from '../../runtime/errors.js';
import type {Replacement} from '../files/editable-file.js';
import {readOwnJson, versionSchema} from '../files/own-json.js';
import type {Dictionaries} from './dictionaries.js';
import {textIn} from './dictionary.js';

export const RECORDS_FILE = 'backlot.translations.json';
const VERSION = 1;

const recordSchema = v.looseObject({
  /** The default locale's text that was translated. */
  source: v.string(),
  /** The translation. Once the dictionary has another, a person has edited it, and the record is void. */
  text: v.string(),
  machine: v.optional(v.boolean()),
});

const fileSchema = v.looseObject({
  version: versionSchema(VERSION),
  locales: v.record(v.string(), v.record(v.string(), recordSchema)),
});

export type TranslationRecord = v.InferOutput<typeof recordSchema>;

export interface StaleText extends TranslationRecord {
  locale: string;
  key: string;
}

export class TranslationRecords {
  /** Whether the project has the file. */
  readonly exist: boolean;
  readonly #path: string;
  readonly #notes?: object;
  readonly #byLocale = new Map<string, Map<string, TranslationRecord>>();
  #isChanged = false;

  constructor(private readonly dictionaries: Dictionaries) {
    this.#path = join(dictionaries.root, RECORDS_FILE);
    const file = (this.#notes = readOwnJson(this.#path, RECORDS_FILE, fileSchema));
    this.exist = !!file;
    for (const [locale, records] of Object.entries(file?.locales ?? {}))
      this.#byLocale.set(locale, new Map(Object.entries(records)));
  }

  /** Undefined unless the dictionary still has the text that was recorded. */
  get(locale: string, key: string): TranslationRecord | undefined {
    const record = this.#byLocale.get(locale)?.get(key);
    return record && record.text === this.#textOf(locale, key) ? record : undefined;
  }

  machineKeysOf(locale: string): string[] {
    return [...(this.#byLocale.get(locale)?.keys() ?? [])].filter(
      key => this.get(locale, key)?.machine,
    );
  }

  set(locale: string, key: string, record: TranslationRecord): void {
    if (!this.#byLocale.has(locale)) this.#byLocale.set(locale, new Map());
    const records = this.#byLocale.get(locale)!;
    this.#isChanged ||= JSON.stringify(records.get(key)) !== JSON.stringify(record);
    records.set(key, record);
  }

  /** Before a source changes: its translations were made from it, unless their records say otherwise. */
  noteSource(key: string, source: string): void {
    const {locales, defaultLocale} = this.dictionaries;
    for (const locale of locales) {
      const text = locale !== defaultLocale && this.#textOf(locale, key);
      if (text && !this.get(locale, key)) this.set(locale, key, {source, text});
    }
  }

  /** The translations whose source has changed. By default, the sources are those of the dictionaries. */
  stale(
    sourceOf = (key: string) => this.#textOf(this.dictionaries.defaultLocale, key),
  ): StaleText[] {
    return [...this.#byLocale].flatMap(([locale, records]) =>
      [...records.keys()].flatMap(key => {
        const [record, source] = [
          this.get(locale, key) ?? this.#corrected(locale, key),
          sourceOf(key),
        ];
        const isStale = record && source !== undefined && source.trim() !== record.source.trim();
        return isStale ? {...record, locale, key} : [];
      }),
    );
  }

  /** For `replaceFiles`. None if nothing has changed. Sorted, so that branches merge. */
  replacements(): Replacement[] {
    if (!this.#isChanged) return [];
    const sorted = <T>(entries: Iterable<[string, T]>): Record<string, T> =>
      Object.fromEntries([...entries].sort(([a], [b]) => (a < b ? -1 : 1)));
    const locales = sorted(
      [...this.#byLocale].map(([locale, records]) => [locale, sorted(records)]),
    );
    const text = JSON.stringify({version: VERSION, ...this.#notes, locales}, null, 2);
    return [{path: this.#path, name: RECORDS_FILE, bytes: Buffer.from(`${text}\n`)}];
  }

  /** A machine's text that a person has edited. That was most likely done before its source changed. */
  #corrected(locale: string, key: string): TranslationRecord | undefined {
    const {source, machine} = this.#byLocale.get(locale)!.get(key)!;
    const text = machine && this.#textOf(locale, key);
    return text ? {source, text} : undefined;
  }

  /** From the locale's own files. A broken one is for `check` to report. */
  #textOf(locale: string, key: string): string | undefined {
    const {dictionaries} = this;
    try {
      const own = dictionaries.filesFor(locale).filter(file => file.locale === locale);
      return textIn(
        own.map(file => dictionaries.open(file)),
        key,
      );
    } catch (error) {
      if (isBacklotError(error)) return undefined;
      throw error;
    }
  }
}
