// Chooses the dictionary that new texts go to, and their keys.
import {basename, dirname, join} from 'node:path';
import {bilingualFormatOf} from '../translate/bilingual/units.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {parseDictionary, textIn, type Dictionary} from '../translate/dictionary.js';
import {directoryOf, type DictionaryFile} from '../translate/dictionary-files.js';
import {spellText} from '../translate/edit/conventions.js';
import {editDictionary, type Change, type EditTarget} from '../translate/edit/index.js';
import {toLocaleTag} from '../translate/locale-tags.js';
import {DO_NOT_TRANSLATE, isMarkedIn} from '../translate/untranslatable.js';
import {isBacklotError} from '../../runtime/errors.js';

const USUAL_WORDS = 4;
const MOST_WORDS = 6;
const LONGEST_NAME = 40;
const LONGEST_WORD = 16;

export interface KeyRequest extends Omit<Change, 'key'> {
  /** The source file. */
  path: string;
  isSpoken: boolean;
  /** What to name the key after, if not the text. */
  words?: string;
}

export class Keys {
  readonly target: EditTarget;
  readonly added = new Map<string, Change>();
  /** The default locale's. */
  readonly chain: Dictionary[];
  readonly #home?: Dictionary;
  readonly #all: Dictionary[];
  readonly #keysByText = new Map<string, string[]>();
  readonly #spoken = new Map<string, string>();

  /** `inUse` has the keys of the markers that the sources have already. */
  constructor(
    dictionaries: Dictionaries,
    private readonly inUse: Set<string>,
  ) {
    const {originals: files, locales, options} = dictionaries;
    const file = files[0] ?? newFile(dictionaries);
    this.target = {file, name: dictionaries.nameOf(file.path), separator: options.keyPartSeparator};
    this.chain = files.map(file => dictionaries.open(file));
    this.#home = this.chain[0];
    // A key that only another locale has would show that locale some old text.
    const others = locales.flatMap(locale => dictionaries.filesFor(locale));
    this.#all = [...this.chain, ...others.flatMap(file => openIfSound(dictionaries, file))];
    for (const [key] of this.#home?.list() ?? []) this.#remember(key, textIn(this.chain, key));
  }

  /** False if the dictionary's own tool would take a part of the text for a placeholder. */
  canHold(text: string): boolean {
    return spellText(text, this.#home?.tool) !== undefined;
  }

  /** One text has one key in a file, and a spoken one has one everywhere, so that it is one recording. */
  keyFor({path, text, comment, isSpoken, words = text}: KeyRequest): string {
    const group = this.#groupOf(path);
    const known = this.#keysByText.get(text) ?? [];
    const shared = isSpoken
      ? (this.#spoken.get(text) ?? known.find(key => this.inUse.has(key)))
      : undefined;
    let key = shared ?? known.find(key => key.startsWith(group));
    if (key === undefined) {
      key = this.#freeKey(group, words);
      this.added.set(key, {key, text, comment});
      this.#remember(key, text);
    }
    if (isSpoken) this.#spoken.set(text, key);
    return key;
  }

  /**
   * For a line of narration, which shares its key with no other. It takes over a key of its group that
   * has its text and is not `claimed`, as when the narration file was deleted.
   */
  keyForLine(parts: string[], text: string, claimed: Set<string>): string {
    const joint = this.#isFlat ? '_' : this.target.separator;
    const group = (this.#home?.prefixes[0] ?? '') + parts.join(joint) + joint;
    const key =
      this.#keysByText
        .get(text)
        ?.find(key => key.startsWith(group) && !claimed.has(key) && !this.added.has(key)) ??
      this.#freeKey(group, text, claimed);
    this.added.set(key, {key, text});
    return key;
  }

  /** Tells the keys that will be marked "do not translate". Plain JSON has no place for the mark. */
  markedAfterwards(): (key: string) => boolean {
    const {file, name, separator} = this.target;
    const isBilingual = !!bilingualFormatOf(file.path);
    const chain = [...this.chain];
    if (this.added.size && !isBilingual) {
      const source = editDictionary(this.#home?.source ?? '', this.target, [
        ...this.added.values(),
      ]);
      chain.unshift(parseDictionary(source, file, name, separator));
    }
    return key =>
      (isBilingual && this.added.get(key)?.comment === DO_NOT_TRANSLATE) ||
      isMarkedIn(chain, key, separator);
  }

  /** Flutter and Chrome take only identifiers for keys. */
  get #isFlat(): boolean {
    return this.#home?.tool === 'arb' || this.#home?.tool === 'chrome';
  }

  #groupOf(path: string): string {
    const stem = basename(path).replace(/\.\w+$/, '');
    // The number in `01-intro` changes when scenes are put in another order.
    const words = this.#wordsIn(
      (stem === 'index' ? basename(dirname(path)) : stem)
        .replace(/^\d+/, '')
        .replace(/(?<=[a-z])(?=[A-Z])/g, ' '),
    );
    const name = camelCase(words) || 'scene';
    return (this.#home?.prefixes[0] ?? '') + name + (this.#isFlat ? '_' : this.target.separator);
  }

  #freeKey(group: string, text: string, claimed?: Set<string>): string {
    const words = this.#wordsIn(text);
    const names = [];
    for (let count = USUAL_WORDS; count <= MOST_WORDS; count++) {
      const name = camelCase(words.slice(0, count)) || 'text';
      // A group with `message` in it is how a dictionary of Chrome's is recognised.
      if (!names.length || name.length <= LONGEST_NAME)
        names.push(name === 'message' ? 'messageText' : name);
    }
    for (let index = 0; ; index++) {
      const key = group + (names[index] ?? `${names[0]}${index - names.length + 2}`);
      const isTaken =
        this.added.has(key) ||
        claimed?.has(key) ||
        this.inUse.has(key) ||
        this.#all.some(dictionary => dictionary.get(key));
      if (!isTaken) return key;
    }
  }

  #wordsIn(text: string): string[] {
    const plain = text
      .normalize('NFD')
      .replace(/(?<=[a-z])\p{M}+|['’{}]/giu, '')
      .toLowerCase()
      .replaceAll('ß', 'ss')
      .normalize();
    const words = plain.match(this.#isFlat ? /[a-z\d]+/g : /[\p{L}\d][\p{L}\p{M}\d]*/gu) ?? [];
    return words.map(word => [...word].slice(0, LONGEST_WORD).join(''));
  }

  #remember(key: string, text: string | undefined): void {
    if (text !== undefined)
      this.#keysByText.set(text, [...(this.#keysByText.get(text) ?? []), key]);
  }
}

function camelCase(words: string[]): string {
  return words
    .map((word, index) => (index ? word.replace(/^./u, first => first.toUpperCase()) : word))
    .join('')
    .normalize();
}

/** The locale of the dictionary that new texts go to, which need not exist yet. */
export function originalLocaleOf(dictionaries: Dictionaries): string {
  return newFile(dictionaries).locale;
}

function newFile({root, options, locales, defaultLocale}: Dictionaries): DictionaryFile {
  // The first dictionary becomes the default one, and the configured locale cannot be built without its own.
  const named = !locales.length && !options.defaultLocale && (options.locale ?? options.lang);
  const locale = named ? (toLocaleTag(named) ?? named) : defaultLocale;
  const path = join(
    directoryOf(root, options),
    locale + (options.ext || 'yaml').replace(/^\.?/, '.'),
  );
  return {path, locale, layout: 'plain', isOwn: true, isMain: true, isIcu: false};
}

/** A broken translation is for `check` to report. */
function openIfSound(dictionaries: Dictionaries, file: DictionaryFile): Dictionary[] {
  try {
    return [dictionaries.open(file)];
  } catch (error) {
    if (isBacklotError(error)) return [];
    throw error;
  }
}
