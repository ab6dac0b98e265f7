let segmenter: Intl.Segmenter | undefined;

/** What a reader takes for one character. They are the same in every language. */
export function graphemesOf(text: string): Intl.Segments {
  return (segmenter ??= new Intl.Segmenter('en', {granularity: 'grapheme'})).segment(text);
}

type TextLerp = (from: string, to: string, progress: number) => string;

// The first of a private plane. Each character takes one, so none can be mistaken for another.
const STAND_IN = 0xf0000;

/** Has a tween that steps by code points step by whole characters, such as a flag or a letter with its marks. */
export function byGraphemes(lerp: TextLerp): TextLerp {
  return (from, to, progress) => {
    if (/^[ -~\n]*$/.test(from + to)) return lerp(from, to, progress);
    const characters: string[] = [];
    const encode = (text: string): string =>
      Array.from(graphemesOf(text), ({segment}) =>
        String.fromCodePoint(STAND_IN + characters.push(segment) - 1),
      ).join('');
    const mixed = lerp(encode(from), encode(to), progress);
    return Array.from(mixed, point => characters[point.codePointAt(0)! - STAND_IN]).join('');
  };
}
