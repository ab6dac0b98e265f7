import {createHash} from 'node:crypto';
import * as v from 'valibot';
import type {PageSpeechSettings} from '../../runtime/speech/types.js';
import {headerValueSchema, httpUrlSchema} from '../network/options.js';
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
const NAMES = ['openai', 'elevenlabs', 'espeak'] as const;
const SERVICE_ONLY = ['baseUrl', 'apiKey', 'model', 'settings'] as const;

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
  settings: Record<string, unknown>;
}

/** Undefined for eSpeak and for a function. */
export function serviceOf(speech: SpeechSettings, env = process.env): Service | undefined {
  const name = speech.provider;
  if (name !== 'openai' && name !== 'elevenlabs') return undefined;
  const usual = SERVICES[name];
  const baseUrl = (speech.baseUrl ?? usual.baseUrl).replace(/\/+$/, '');
  const {hostname} = new URL(baseUrl);
  const isOfficial = hostname.endsWith(new URL(usual.baseUrl).hostname.replace(/^api/, ''));
  // A key that happens to be in the environment is not handed to a third party.
  const isTrusted = isOfficial || /^(localhost|127\.[\d.]+|\[::1\])$/.test(hostname);
  return {
    name,
    baseUrl,
    model: speech.model ?? usual.model,
    isModelChosen: !!speech.model,
    apiKey: speech.apiKey || (isTrusted && env[usual.keyName]?.trim()) || undefined,
    keyName: usual.keyName,
    isOfficial,
    concurrency: speech.concurrency ?? usual.concurrency,
    settings: speech.settings ?? {},
  };
}

export function pageSettingsOf(speech: SpeechSettings): PageSpeechSettings {
  const service = serviceOf(speech);
  const name = service?.name ?? (typeof speech.provider === 'function' ? 'function' : 'espeak');
  // Another host has other voices under the same names. Its port or region changes nothing.
  const host = service && !service.isOfficial ? new URL(service.baseUrl).hostname : '';
  const recipe = [name, host, service?.model ?? speech.model ?? '', speech.settings ?? {}];
  const usual = service && SERVICES[service.name].voice;
  const voices = Object.entries({...(usual && {default: usual}), ...speech.voices});
  return {
    fingerprint: createHash('sha256').update(JSON.stringify(recipe, withSortedKeys)).digest('hex'),
    voices: Object.fromEntries(
      voices.map(([locale, voice]) => [locale.toLowerCase().replaceAll('_', '-'), voice]),
    ),
    usesLocale: !service,
  };
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (Object(value) !== value || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value as object).sort(([a], [b]) => (a < b ? -1 : 1)));
}
