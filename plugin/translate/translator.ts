import {closest} from 'fastest-levenshtein';
import {backlotError, messageOf, type BacklotError} from '../../runtime/errors.js';
import type {Dictionaries} from './dictionaries.js';
import type {Dictionary} from './dictionary.js';
import type {Expression} from './expression.js';
import {toLocaleTag} from './locale-tags.js';
import {pseudoLocalize} from './pseudo.js';
import {BUILT_IN_TRANSFORMS} from './transforms.js';

export function textIn(chain: Dictionary[], key: string): string | undefined {
  for (const {entries} of chain) {
    const text = entries.get(key)?.text;
    if (text !== undefined) return text;
  }
  return undefined;
}

/** Evaluates expressions in the locale that is active when it is made. */
export class Translator {
  readonly locale: string;
  readonly #tag: string | undefined;
  #chain?: Dictionary[];

  constructor(
    readonly dictionaries: Dictionaries,
    private readonly warn: (message: string) => void,
  ) {
    this.locale = dictionaries.locale;
    this.#tag = toLocaleTag(this.locale);
  }

  evaluate(expression: Expression): string {
    const result = this.#apply(expression);
    return this.dictionaries.isPseudo(this.locale) ? pseudoLocalize(result) : result;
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
    const chain = (this.#chain ??= this.dictionaries.chainOf(this.locale));
    const text = textIn(chain, key);
    if (text !== undefined) return text;
    const {fallbacks} = this.dictionaries;
    const isGroup = chain.some(({entries}) => entries.get(key)?.children);
    const standIn = isGroup
      ? undefined
      : fallbacks.find(dictionary => textIn([dictionary], key) !== undefined);
    if (!standIn) {
      this.dictionaries.checkLocale(this.locale);
      throw lookupError([...chain, ...fallbacks], key);
    }
    this.warn(`"${key}" is missing in ${this.locale}, so it is taken from ${standIn.name}.`);
    return textIn([standIn], key)!;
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

function lookupError(chain: Dictionary[], key: string): BacklotError {
  const keys = chain.flatMap(({entries}) =>
    [...entries].filter(([, {text}]) => text !== undefined).map(([name]) => name),
  );
  const nearest = keys.length
    ? (keys.find(name => name.startsWith(key)) ?? closest(key, keys))
    : undefined;
  const hint = nearest === undefined ? '' : ` The nearest key is "${nearest}".`;
  const holder = chain.find(({entries}) => entries.has(key));
  if (!holder) {
    return backlotError(
      'ERR_MISSING_KEY',
      `The key "${key}" is missing. Add it to ${chain[0]!.name}.${hint}`,
      {key},
    );
  }
  const entry = holder.entries.get(key)!;
  const problem = entry.children
    ? 'is a group or a list, not text. Name a key inside it, or quote a value that starts with { or ['
    : 'has no value. Give it one, in quotes if it is "" or "null"';
  return backlotError(
    'ERR_NOT_TEXT',
    `"${key}" at ${holder.name}:${holder.lineOf(entry)} ${problem}.${hint}`,
    {key},
  );
}
