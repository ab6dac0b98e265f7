import {sha256Hex} from '../cache/sha256.js';
import type {Identity} from '../cache/types.js';
import {PSEUDO_LOCALE} from '../i18n/pseudo-locale.js';
import type {Line, PageSpeechSettings} from './types.js';

const LABEL_LENGTH = 60;

export function identifyLine(line: Line, settings: PageSpeechSettings): Identity {
  const {locale} = line;
  const {fingerprint, usesLanguage} = forLocale(settings.recipes, locale) ?? settings;
  if (settings.usesLocale || locale === PSEUDO_LOCALE) return identify(line, fingerprint, locale);
  return identify(line, fingerprint, usesLanguage ? locale.split('-')[0]! : '');
}

/** Where releases that told the provider no language have stored the line, if that is elsewhere. */
export function identifyFormerLine(line: Line, settings: PageSpeechSettings): Identity | undefined {
  const {fingerprint, usesLanguage} = forLocale(settings.recipes, line.locale) ?? settings;
  return usesLanguage && line.locale !== PSEUDO_LOCALE
    ? identify(line, fingerprint, '')
    : undefined;
}

/** Stored ids depend on this recipe, and a change would have everyone pay again. */
function identify(
  {text, voice = '', speed}: Line,
  fingerprint: string,
  language: string,
): Identity {
  const id = sha256Hex(JSON.stringify(['speech', fingerprint, voice, speed, language, text]));
  const characters = [...text.replace(/[\s\p{Cc}]+/gu, ' ')];
  const label =
    characters.slice(0, LABEL_LENGTH).join('') + (characters.length > LABEL_LENGTH ? '…' : '');
  return {id, key: `speech-${id.slice(0, 24)}`, legacyKey: '', source: `speech:"${label}"`};
}

export function voiceFor(locale: string, {voices}: PageSpeechSettings): string | undefined {
  return forLocale(voices, locale);
}

/** `de-CH` takes the value of `de` if it has none, and any locale that of `default`. Keys are in lower case. */
export function forLocale<T>(values: Record<string, T>, locale: string): T | undefined {
  const subtags = locale.toLowerCase().split('-');
  const names = [
    ...subtags.map((_, cut) => subtags.slice(0, subtags.length - cut).join('-')),
    'default',
  ];
  return new Map(Object.entries(values)).get(names.find(name => name in values) ?? '');
}
