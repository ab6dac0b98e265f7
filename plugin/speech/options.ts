import {createHash} from 'node:crypto';
import * as v from 'valibot';
import {duckFactor} from '../../runtime/scene/cue-level.js';
import {TIMINGS} from '../../runtime/scene/narration.js';
import {forLocale} from '../../runtime/speech/identity.js';
import type {PageSpeechSettings, SpeechRecipe} from '../../runtime/speech/types.js';
import {headerValueSchema, httpUrlSchema} from '../network/options.js';
import {keyFor} from '../network/service-keys.js';
import type {SpeechFunction} from '../option-types.js';
import {nonEmptyText} from '../validation.js';

const SERVICES = {
  openai: {
    baseUrl: 'https://api.openai.com/v1',
    // Stored recordings are found by it, and other hosts with this API know it.
    model: 'tts-1',
    voice: 'alloy',
    keyName: 'OPENAI_API_KEY',
    concurrency: 4,
  },
  // Its voices belong to accounts, and the free plan allows two requests at once.
  elevenlabs: {
    baseUrl: 'https://api.elevenlabs.io',
    model: 'eleven_multilingual_v2',
    voice: undefined,
    keyName: 'ELEVENLABS_API_KEY',
    concurrency: 2,
  },
};
const NAMES = ['openai', 'elevenlabs', 'piper', 'espeak'] as const;
const SERVICE_ONLY = ['baseUrl', 'apiKey', 'model', 'settings', 'localeSettings'] as const;
/** ElevenLabs' other models refuse or ignore `language_code`. */
const TAKES_LANGUAGE = /^eleven_((flash|turbo)_v2_5|v[3-9])/;

type Fields = Record<string, unknown>;

export const speechSchema = v.pipe(
  v.strictObject({
    provider: v.optional(
      v.custom<(typeof NAMES)[number] | SpeechFunction>(
        value => typeof value === 'function' || NAMES.some(name => name === value),
        `must be a function or one of: ${NAMES.join(', ')}`,
      ),
    ),
    voices: v.optional(v.record(v.string(), nonEmptyText), {}),
    model: v.optional(nonEmptyText),
    baseUrl: v.optional(httpUrlSchema),
    apiKey: v.optional(v.pipe(v.string(), v.trim(), headerValueSchema)),
    settings: v.optional(v.record(v.string(), v.unknown())),
    localeSettings: v.optional(
      v.record(v.string(), v.record(v.string(), v.unknown(), 'must be an object of settings')),
    ),
    duck: v.optional(
      v.pipe(
        v.custom<boolean | number>(
          value =>
            typeof value === 'boolean' || (typeof value === 'number' && value >= 0 && value <= 1),
          'must be true, or a factor from 0 to 1',
        ),
        v.transform(duck => duckFactor(duck)),
      ),
    ),
    dub: v.optional(
      v.union([v.boolean(), v.array(nonEmptyText)], 'must be true, or a list of locales'),
    ),
    bed: v.optional(nonEmptyText),
    timing: v.optional(v.picklist(TIMINGS, `must be one of: ${TIMINGS.join(', ')}`)),
    concurrency: v.optional(
      v.pipe(v.number(), v.integer('must be a whole number'), v.minValue(1, 'must be 1 or more')),
    ),
  }),
  v.check(
    options => !!options.provider || SERVICE_ONLY.every(name => !options[name]),
    `must name the provider that its ${SERVICE_ONLY.join(', ')} are for`,
  ),
);

export type SpeechSettings = v.InferOutput<typeof speechSchema>;

export interface Service {
  name: keyof typeof SERVICES;
  baseUrl: string;
  model: string;
  /** False if `model` is the default. */
  isModelChosen: boolean;
  apiKey?: string;
  keyName: string;
  /** False for another host with the same API, which may need no key. */
  isOfficial: boolean;
  concurrency: number;
  settingsFor: (locale: string) => Fields;
}

/** Undefined for the local voices and for a function. */
export function serviceOf(speech: SpeechSettings, env = process.env): Service | undefined {
  const name = speech.provider;
  if (name !== 'openai' && name !== 'elevenlabs') return undefined;
  const usual = SERVICES[name];
  const baseUrl = (speech.baseUrl ?? usual.baseUrl).replace(/\/+$/, '');
  return {
    name,
    baseUrl,
    model: speech.model ?? usual.model,
    isModelChosen: !!speech.model,
    ...keyFor(baseUrl, usual.baseUrl, usual.keyName, speech.apiKey, env),
    keyName: usual.keyName,
    concurrency: speech.concurrency ?? usual.concurrency,
    settingsFor: locale => settingsFor(speech, locale),
  };
}

/** A locale's settings go over the common ones, and so do the fields of a group such as `voice_settings`. */
export function settingsFor(speech: SpeechSettings, locale: string): Fields {
  return merged(speech.settings, forLocale(byLowerCase(speech.localeSettings), locale));
}

/** A `language_code` in the settings, even `null`, is the user's own choice. */
export function sendsLanguage({name, model}: Service, settings: Fields): boolean {
  return (
    name === 'elevenlabs' && TAKES_LANGUAGE.test(model) && settings.language_code === undefined
  );
}

export function pageSettingsOf(speech: SpeechSettings): PageSpeechSettings {
  const service = serviceOf(speech);
  const name =
    service?.name ??
    (typeof speech.provider === 'function' ? 'function' : (speech.provider ?? 'espeak'));
  // Another host has other voices under the same names. Its port or region changes nothing.
  const host = service && !service.isOfficial ? new URL(service.baseUrl).hostname : '';
  function recipeWith(own?: Fields): SpeechRecipe {
    const settings = merged(speech.settings, own);
    const parts = [name, host, service?.model ?? speech.model ?? '', settings];
    return {
      fingerprint: createHash('sha256').update(JSON.stringify(parts, withSortedKeys)).digest('hex'),
      usesLanguage: !!service && sendsLanguage(service, settings),
    };
  }
  const usual = service && SERVICES[service.name].voice;
  const locales = Object.entries(byLowerCase(speech.localeSettings));
  return {
    ...recipeWith(),
    recipes: Object.fromEntries(locales.map(([locale, own]) => [locale, recipeWith(own)])),
    voices: byLowerCase({...(usual && {default: usual}), ...speech.voices}),
    usesLocale: !service,
    duck: speech.duck,
  };
}

function byLowerCase<T>(byLocale: Record<string, T> = {}): Record<string, T> {
  return Object.fromEntries(
    Object.entries(byLocale).map(([locale, value]) => [
      locale.toLowerCase().replaceAll('_', '-'),
      value,
    ]),
  );
}

function merged(common: Fields = {}, own: Fields = {}): Fields {
  const fields = Object.entries(own).map(([name, value]): [string, unknown] => {
    const under = common[name];
    return [name, isGroup(value) && isGroup(under) ? {...under, ...value} : value];
  });
  return {...common, ...Object.fromEntries(fields)};
}

function isGroup(value: unknown): value is Fields {
  return Object(value) === value && !Array.isArray(value);
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (!isGroup(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
