// Finds the dictionary entries behind a text on the screen. Markers are gone by the time a scene runs,
// so this goes by the text itself, and by the keys that the scene's own modules use.
import type {Dictionaries} from '../translate/dictionaries.js';
import type {DictionaryFile} from '../translate/dictionary-files.js';
import {mapLiterals, patternOf} from '../translate/icu.js';
import {pseudoLocalize} from '../translate/pseudo.js';

/** Fewer letters than this in common are chance. */
const SHORTEST_PART = 6;

export interface KeyedText {
  key: string;
  /** As the dictionary has it. */
  text: string;
  /** True if the locale lacks it, and the fallback stands in. */
  isMissing: boolean;
  /** Present if it is marked "do not translate". */
  isUntranslatable?: true;
}

interface Candidate extends KeyedText {
  plain: string;
  pattern?: RegExp;
}

export class TextKeys {
  readonly entries = new Map<string, KeyedText>();
  /** The longest first, as it is the most telling. */
  readonly #candidates: Candidate[];

  /** Only `keys` are looked for. */
  constructor(dictionaries: Dictionaries, locale: string, keys: Iterable<string>) {
    const textIn = (files: DictionaryFile[], key: string): string | undefined => {
      for (const file of files) {
        const text = dictionaries.open(file).get(key)?.text;
        if (text !== undefined) return text;
      }
      return undefined;
    };
    this.#candidates = [...keys].flatMap(key => {
      const own = textIn(dictionaries.filesFor(locale), key);
      const isUntranslatable = dictionaries.isUntranslatable(key) || undefined;
      const written =
        own ?? textIn(dictionaries[isUntranslatable ? 'originals' : 'fallbacks'], key);
      if (!written) return [];
      const text =
        dictionaries.isPseudo(locale) && !isUntranslatable ? pseudoLocalize(written) : written;
      const entry = {
        key,
        text,
        isMissing: own === undefined && !isUntranslatable,
        isUntranslatable,
      };
      this.entries.set(key, entry);
      const pattern = patternOf(text, simplify);
      return {...entry, pattern, plain: simplify(pattern ? literalsOf(text) : text)};
    });
    this.#candidates.sort((a, b) => b.plain.length - a.plain.length);
  }

  /** Searches only `keys`, which are those that one scene uses. */
  among(keys: Set<string>): SceneKeys {
    return new SceneKeys(this.#candidates.filter(({key}) => keys.has(key)));
  }
}

export class SceneKeys {
  readonly #found = new Map<string, KeyedText[]>();

  constructor(private readonly candidates: Candidate[]) {}

  /** The entries whose whole text this is. */
  exactly(text: string): KeyedText[] {
    const shown = simplify(text);
    const same = this.candidates.filter(({pattern, plain}) => !pattern && plain === shown);
    const sameCase = same.filter(candidate => candidate.text.trim() === text.trim());
    return sameCase.length ? sameCase : same;
  }

  /** There are several if the text joins them, or if they read the same. */
  find(text: string): KeyedText[] {
    if (!this.#found.has(text)) this.#found.set(text, this.#search(text));
    return this.#found.get(text)!;
  }

  /** Source code is full of short words, so only a verbatim entry counts, and a lone word only if `isTranslated`. */
  inCode(line: string, isTranslated: boolean): KeyedText[] {
    const isWord = (character = ''): boolean => /[\p{L}\p{N}_]/u.test(character);
    const stands = (part: string): boolean => {
      const at = line.indexOf(part);
      return at >= 0 && !isWord(line[at - 1]) && !isWord(line[at + part.length]);
    };
    return this.candidates.filter(({text}) =>
      text
        .split('\n')
        .map(part => part.trim())
        .some(part => part && (isTranslated || /\s|[^\0-\u024f]/.test(part)) && stands(part)),
    );
  }

  #search(text: string): KeyedText[] {
    const shown = simplify(text);
    const searches = [
      () => this.exactly(text),
      () => this.#filled(shown),
      () => this.#joined(shown),
      // A scene may show one text in pieces.
      () =>
        firstOf(
          shown.length < SHORTEST_PART
            ? []
            : this.candidates.filter(({plain}) => plain.includes(shown)),
        ),
    ];
    return searches.reduce<KeyedText[]>((found, search) => (found.length ? found : search()), []);
  }

  /** A message with placeholders, and the entries that fill them. */
  #filled(shown: string): KeyedText[] {
    const messages = firstOf(
      this.candidates.filter(({pattern, plain}) => /\p{L}/u.test(plain) && pattern?.test(shown)),
    );
    if (!messages.length) return [];
    return [...messages, ...this.#joined(shown.replace(messages[0]!.plain, ''))];
  }

  /** Short entries count only if no letter is left over. */
  #joined(shown: string): KeyedText[] {
    let rest = shown;
    const parts: Candidate[] = [];
    for (const candidate of this.candidates) {
      const {pattern, plain} = candidate;
      if (pattern || !plain || !(rest.includes(plain) || parts.at(-1)?.plain === plain)) continue;
      parts.push(candidate);
      rest = rest.replaceAll(plain, '\0');
    }
    return /\p{L}/u.test(rest) ? parts.filter(({plain}) => plain.length >= SHORTEST_PART) : parts;
  }
}

/** With all that read the same. */
function firstOf(candidates: Candidate[]): Candidate[] {
  return candidates.filter(({plain}) => plain === candidates[0]!.plain);
}

/** What is left of a text whatever a transform, a tag, a line break or an isolate did to it. */
export function simplify(text: string): string {
  // Upper case, since it alone brings ß and SS together. Turkish has two kinds of i.
  return text
    .normalize()
    .replace(/<\/?[\w-]+ ?\/?>/g, '')
    .replace(/[\s\p{Cf}]/gu, '')
    .toUpperCase()
    .replaceAll('İ', 'I');
}

function literalsOf(message: string): string {
  let literals = '';
  mapLiterals(message, text => ((literals += text), text));
  return literals;
}
