import {iso6392} from 'iso-639-2/2.js';

/** The three letters by which a container names a locale's language, such as `deu` for `de-AT`. */
export function languageCodeOf(locale: string): string {
  const language = locale.split(/[-_]/)[0]!.toLowerCase();
  if (/^[a-z]{3}$/.test(language) && isLanguage(language)) return language;
  const known = iso6392.find(({iso6391}) => iso6391 === language);
  return known?.iso6392T ?? known?.iso6392B ?? 'und';
}

/** A dictionary may have any name, such as `dev`. */
function isLanguage(code: string): boolean {
  return !!new Intl.DisplayNames('en', {type: 'language', fallback: 'none'}).of(code);
}
