import {mapLiterals} from './icu.js';

type BuiltIn = (text: string, locale: string | undefined) => string;

let segmenter: Intl.Segmenter | undefined;

export function graphemesOf(text: string): string[] {
  return Array.from((segmenter ??= new Intl.Segmenter()).segment(text), ({segment}) => segment);
}

/** Lowers the text, then raises each letter that `capitals` matches. */
function capitalizing(capitals: RegExp): BuiltIn {
  return (message, locale) =>
    mapLiterals(message, (text, before) =>
      (before + text.toLocaleLowerCase(locale))
        .replace(capitals, (letter, offset: number) =>
          offset < before.length ? letter : letter.toLocaleUpperCase(locale),
        )
        .slice(before.length),
    );
}

/** Every built-in but `translate`, which needs the dictionaries. */
export const BUILT_IN_TRANSFORMS = new Map<string, BuiltIn>([
  ['uppercase', (message, locale) => mapLiterals(message, text => text.toLocaleUpperCase(locale))],
  ['lowercase', (message, locale) => mapLiterals(message, text => text.toLocaleLowerCase(locale))],
  ['capitalize', capitalizing(/\p{L}(?<=^[^\p{L}\p{N}]*\p{L})/gu)],
  ['capitalizeEvery', capitalizing(/(?<![\p{L}\p{M}\p{N}])\p{L}/gu)],
  ['capitalizeDot', capitalizing(/\p{L}(?<=(?:^|\.\s)[^\p{L}\p{N}]*\p{L})/gu)],
  ['trim', text => text.trim()],
  ['reverse', text => graphemesOf(text).reverse().join('')],
]);
