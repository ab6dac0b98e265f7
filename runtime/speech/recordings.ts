// A page's way to the recording of a line.
import {backend} from '../cache/backlot.slot.js';
import type {Entry, Identity} from '../cache/types.js';
import {backlotError, isBacklotError} from '../errors.js';
import {editorTexts, locale as openLocale} from '../i18n/backlot.slot.js';
import {settings} from './backlot.slot.js';
import {identifyFormerLine, identifyLine, voiceFor} from './identity.js';
import {readWords} from './stored-words.js';
import type {Line, Speech} from './types.js';
import {estimateDuration, estimateWords} from './words.js';

export interface SpeakOptions {
  /** Default: the locale's, from `speech.voices`. */
  voice?: string;
  /** A factor on the pace. Default: 1. */
  speed?: number;
}

export interface LineRequest {
  line: Line;
  identity: Identity;
  formerId?: string;
  /** True for a text that the editor shows in place of a faulty translation. It is never bought. */
  isStandIn: boolean;
}

/** Failures stay here until the page reloads, so that a scene's re-run asks for nothing. */
const asked = /* @__PURE__ */ new Map<string, Promise<Entry>>();

export function requestFor(
  caller: string,
  text: string,
  {voice, speed = 1}: SpeakOptions,
): LineRequest {
  if (typeof text !== 'string')
    throw backlotError(
      'ERR_INVALID_INPUT',
      `${caller}: the text must be a string. Call a signal to get its value.`,
    );
  if (!(speed > 0 && speed < Infinity))
    throw backlotError('ERR_INVALID_OPTION', `${caller}: speed must be a number over 0.`);
  if (!settings)
    throw backlotError(
      'ERR_SPEECH',
      `${caller} needs the plugin. Add backlot() to the Vite config.`,
    );
  const standInLocale = editorTexts?.standInLocaleOf(text);
  const locale = standInLocale ?? openLocale;
  const line = {text: text.trim(), locale, speed, voice: voice ?? voiceFor(locale, settings)};
  return {
    line,
    identity: identifyLine(line, settings),
    formerId: identifyFormerLine(line, settings)?.id,
    isStandIn: !!standInLocale,
  };
}

export function storedSpeech({
  line,
  identity,
  formerId,
  isStandIn,
}: LineRequest): Speech | undefined {
  const entry =
    backend.entries.get(identity.id) ?? (formerId ? backend.entries.get(formerId) : undefined);
  if (isStandIn)
    return toSpeech(
      entry ?? {url: '', metadata: {}, media: {duration: estimateDuration(line.text, line.speed)}},
      line,
    );
  backend.rememberSpeech?.(line, entry?.id ?? identity.id);
  return entry && toSpeech(entry, line);
}

export async function obtainSpeech({line, identity: {id, source}}: LineRequest): Promise<Speech> {
  if (!backend.obtainSpeech)
    throw backlotError(
      'ERR_SPEECH',
      `${source} is not in this build. Run "motion-backlot sync", and build again.`,
    );
  await editorTexts?.whenOfOneLocale();
  if (!asked.has(id)) {
    const asking = backend.obtainSpeech(line);
    asked.set(id, asking);
    asking.then(
      entry => (backend.entries.set(entry.id, entry), asked.delete(id)),
      (error: unknown) => {
        // The editor tries again, and a request that found no host has cost nothing.
        const isRetried = editorTexts && isBacklotError(error, 'ERR_NETWORK');
        if (isRetried || isBacklotError(error, 'ERR_OFFLINE', 'ERR_DISCONNECTED')) asked.delete(id);
      },
    );
  }
  return toSpeech(await asked.get(id)!, line);
}

function toSpeech(
  {url, media: {duration = 0}, metadata}: Pick<Entry, 'url' | 'media' | 'metadata'>,
  {text, locale}: Line,
): Speech {
  return {url, duration, words: readWords(metadata) ?? estimateWords(text, locale, 0, duration)};
}
