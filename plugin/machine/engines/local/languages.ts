// How a model is told which language to write, and whether it can.
export interface Pair {
  from: string;
  to: string;
}

/** As OPUS-MT names its models. */
export function languageOf(locale: string): string {
  const {language} = new Intl.Locale(locale);
  return {nb: 'no', fil: 'tl'}[language] ?? language;
}

/** Marian models for several languages have a token such as `>>por<<` or `>>cmn_Hant<<` for each. */
export function isLanguageToken(token: string): boolean {
  return /^>>\w+<<$/.test(token);
}

export function chooseLanguageToken(tokens: string[], locale: string): string | undefined {
  const wanted = new Intl.Locale(locale).maximize();
  const fitting = tokens.flatMap(token => {
    const own = readTag(token.slice(2, -2));
    if (!own || languageOf(own.language) !== languageOf(locale)) return [];
    const {script, region} = own.maximize();
    if (script !== wanted.script) return [];
    return {token, merit: Number(region === wanted.region) + Number(!!own.script) / 2};
  });
  return fitting.sort((a, b) => b.merit - a.merit)[0]?.token;
}

/** `stated` may also name a family of languages, which tells nothing. */
export function isOtherLanguage(stated: string | null | undefined, locale: string): boolean {
  const language = readTag(stated ?? '')?.language;
  return language?.length === 2 && languageOf(language) !== languageOf(locale);
}

function readTag(code: string): Intl.Locale | undefined {
  try {
    return new Intl.Locale(code.replaceAll('_', '-'));
  } catch {
    return undefined;
  }
}
