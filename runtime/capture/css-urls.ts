// Finds the URLs that a stylesheet loads. Comments and other strings are matched only to be passed over.
const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const TOKENS = new RegExp(
  String.raw`/\*.*?\*/|@namespace[^;]*|\burl\(\s*(${STRING}|(?:[^\s"'()\\]|\\[\da-f]{1,6}\s|\\.)*)\s*\)|@import\s*(${STRING})|${STRING}`,
  'gis',
);

/** `map` gives the URL to load in place of one, or undefined to leave it. */
export function mapCssUrls(css: string, map: (url: string) => string | undefined): string {
  return css.replace(TOKENS, (token, inUrl?: string, imported?: string) => {
    const written = (inUrl ?? imported)?.replace(/^(["'])(.*)\1$/s, '$2');
    const mapped = written && !/^(#|data:)/.test(written) ? map(unescaped(written)) : undefined;
    if (mapped === undefined) return token;
    return `${imported ? '@import ' : ''}url(${JSON.stringify(mapped)})`;
  });
}

function unescaped(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,5})\s?|(.))/gis, (_, hex?: string, character?: string) =>
    hex ? String.fromCodePoint(parseInt(hex, 16)) : character!,
  );
}
