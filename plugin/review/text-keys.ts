// Finds the dictionary entry behind a text on the screen. Markers are gone by the time a scene runs,
// so this goes by the text itself.
import type {Dictionaries} from '../translate/dictionaries.js';
import type {DictionaryFile} from '../translate/dictionary-files.js';
import {mapLiterals, patternOf} from '../translate/icu.js';
import type {KeyUse} from '../translate/key-uses.js';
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
  readonly #byPlain = new Map<string, Candidate[]>();
  /** The longest first, as it is the most telling. */
  readonly #candidates: Candidate[];
  readonly #found = new Map<string, Candidate[]>();

  /** Only the keys in `uses` are looked for. */
  constructor(
    dictionaries: Dictionaries,
    locale: string,
    private readonly uses: Map<string, KeyUse[]>,
  ) {
    const textIn = (files: DictionaryFile[], key: string): string | undefined => {
      for (const file of files) {
        const text = dictionaries.open(file).get(key)?.text;
        if (text !== undefined) return text;
      }
      return undefined;
    };
    this.#candidates = [...uses.keys()].flatMap(key => {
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
    for (const candidate of this.#candidates.filter(({pattern}) => !pattern))
      this.#byPlain.set(candidate.plain, [
        ...(this.#byPlain.get(candidate.plain) ?? []),
        candidate,
      ]);
  }

  /** Of several entries with one text, it takes one that the scene's own file uses. */
  find(text: string, scene: string): KeyedText | undefined {
    if (!this.#found.has(text)) this.#found.set(text, this.#search(simplify(text)));
    const found = this.#found.get(text)!;
    const isScene = ({file}: KeyUse): boolean => file.replace(/^.*[\\/]|\.\w+$/g, '') === scene;
    return found.find(({key}) => this.uses.get(key)!.some(isScene)) ?? found[0];
  }

  #search(shown: string): Candidate[] {
    const tests: ((candidate: Candidate) => unknown)[] = [
      ({pattern, plain}) => /\p{L}/u.test(plain) && pattern?.test(shown),
      // A scene may join texts, or show one in pieces.
      ({pattern, plain}) => !pattern && plain.length >= SHORTEST_PART && shown.includes(plain),
      ({plain}) => shown.length >= SHORTEST_PART && plain.includes(shown),
    ];
    let found = this.#byPlain.get(shown) ?? [];
    for (const test of tests) if (!found.length) found = this.#candidates.filter(test);
    return found.filter(({plain}) => plain === found[0]!.plain);
  }
}

/** What is left of a text whatever a transform, a line break or an isolate did to it. */
export function simplify(text: string): string {
  // Upper case, since it alone brings ß and SS together. Turkish has two kinds of i.
  return text
    .normalize()
    .replace(/[\s\p{Cf}]/gu, '')
    .toUpperCase()
    .replaceAll('İ', 'I');
}

function literalsOf(message: string): string {
  let literals = '';
  mapLiterals(message, text => ((literals += text), text));
  return literals;
}
