import {closest} from 'fastest-levenshtein';
import {backlotError, isBacklotError, messageOf, type BacklotError} from '../../runtime/errors.js';
import type {FindingCode} from '../../runtime/findings.js';
import type {Dictionaries} from './dictionaries.js';
import {textIn, type Dictionary} from './dictionary.js';
import type {DictionaryFile} from './dictionary-files.js';
import {describeCut, describeEmpty} from './doubtful-texts.js';
import type {Expression} from './expression.js';
import {toLocaleTag} from './locale-tags.js';
import {pseudoLocalize} from './pseudo.js';
import {BUILT_IN_TRANSFORMS} from './transforms.js';

/** Evaluates expressions in one locale: by default, the one that is active when it is made. */
export class Translator {
  readonly #tag: string | undefined;

  constructor(
    readonly dictionaries: Dictionaries,
    private readonly warn: (message: string) => void,
    readonly locale = dictionaries.locale,
  ) {
    this.#tag = toLocaleTag(this.locale);
  }

  evaluate(expression: Expression): string {
    const result = this.#apply(expression);
    if (!this.dictionaries.isPseudo(this.locale)) return result;
    const key = this.keyOf(expression);
    return key && this.dictionaries.isUntranslatable(key) ? result : pseudoLocalize(result);
  }

  /** The key that an expression looks up, after any steps before `translate`. */
  keyOf({key, steps}: Expression): string | undefined {
    const index = steps.indexOf('translate');
    return index < 0 ? undefined : this.#apply({key, steps: steps.slice(0, index)}).normalize();
  }

  #apply({key, steps}: Expression): string {
    const {transform} = this.dictionaries.options;
    return steps.reduce((text, step) => {
      if (Object.hasOwn(transform, step)) return this.#applyOwn(step, text, key);
      if (step === 'translate') return this.#lookUp(text.normalize());
      // Never the machine's locale, which would make builds differ between machines.
      return BUILT_IN_TRANSFORMS.get(step)!(text, this.#tag ?? 'en');
    }, key);
  }

  #lookUp(key: string): string {
    const {dictionaries, locale} = this;
    const files = dictionaries.filesFor(locale);
    const found = this.#find(files, key);
    if (found) return found.text;
    if (files.length && dictionaries.isUntranslatable(key))
      return this.#find(dictionaries.originals, key)!.text;
    const isGroup = this.#open(files).some(dictionary => dictionary.get(key)?.children);
    const standIn = isGroup ? undefined : this.#find(dictionaries.fallbacks, key);
    if (!standIn) {
      dictionaries.checkLocale(locale);
      const wayOut =
        dictionaries.options.strictDictionary && this.#defaultText(key) !== undefined
          ? ` To show the text of ${dictionaries.defaultLocale} until then, set translate.strictDictionary to false.`
          : '';
      throw lookupError(this.#open([...files, ...dictionaries.fallbacks]), key, wayOut);
    }
    this.warn(`"${key}" is missing in ${locale}, so it is taken from ${standIn.name}.`);
    return standIn.text;
  }

  /** Reads no further than the file that has the key, so an unrelated one cannot fail a build. */
  #find(files: DictionaryFile[], key: string): {text: string; name: string} | undefined {
    for (const file of files) {
      const dictionary = this.dictionaries.open(file);
      const entry = dictionary.get(key);
      if (!entry) continue;
      const cut = describeCut(key, entry, dictionary);
      if (cut) this.warn(cut);
      const empty = describeEmpty(key, entry, dictionary, () => this.#defaultText(key));
      if (empty) this.warn(`${'EMPTY_TRANSLATION' satisfies FindingCode}: ${empty}`);
      if (entry.text !== undefined) return {text: entry.text, name: dictionary.name};
    }
    return undefined;
  }

  #defaultText(key: string): string | undefined {
    const {dictionaries} = this;
    try {
      return textIn(this.#open(dictionaries.filesFor(dictionaries.defaultLocale)), key);
    } catch (error) {
      // This locale can be built although the default one is broken.
      if (isBacklotError(error)) return undefined;
      throw error;
    }
  }

  #open(files: DictionaryFile[]): Dictionary[] {
    return files.map(file => this.dictionaries.open(file));
  }

  #applyOwn(name: string, text: string, key: string): string {
    let problem;
    try {
      const {transform} = this.dictionaries.options;
      const result: unknown = transform[name]!(text, {key, locale: this.locale});
      if (typeof result === 'string' || typeof result === 'number') return String(result);
      problem = result instanceof Error ? `failed: ${result.message}` : 'gave no text';
    } catch (error) {
      problem = `failed: ${messageOf(error)}`;
    }
    throw backlotError(
      'ERR_TRANSFORM',
      `The transform "${name}" ${problem} (for "${key}"). It must return a string.`,
    );
  }
}

function lookupError(chain: Dictionary[], key: string, wayOut: string): BacklotError {
  const keys = chain.flatMap(dictionary =>
    dictionary.list().flatMap(([name, {text}]) => (text === undefined ? [] : name)),
  );
  // The second is the key of another namespace.
  const likely =
    keys.find(name => name.startsWith(key)) ?? keys.find(name => name.endsWith(`.${key}`));
  const nearest = keys.length ? (likely ?? closest(key, keys)) : undefined;
  const hint = nearest === undefined ? '' : ` The nearest key is "${nearest}".`;
  const holder = chain.find(dictionary => dictionary.get(key));
  if (!holder) {
    const home =
      chain.find(({file}) => file.namespace && key.startsWith(file.namespace)) ?? chain[0]!;
    return backlotError(
      'ERR_MISSING_KEY',
      `The key "${key}" is missing. Add it to ${home.name}.${hint}${wayOut}`,
      {key},
    );
  }
  const entry = holder.get(key)!;
  const problem = entry.children
    ? 'is a group or a list, not text. Name a key inside it, or quote a value that starts with { or ['
    : entry.cut
      ? `has no value, since ${entry.cut}. Put the text in quotes`
      : (entry.whyNoText ?? 'has no value. Give it one, in quotes if it is "" or "null"');
  return backlotError('ERR_NOT_TEXT', `"${key}" at ${holder.placeOf(entry)} ${problem}.${hint}`, {
    key,
  });
}
