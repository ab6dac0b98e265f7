// DeepL's /v2/translate. It keeps what stands in an ignored XML tag, which is how slots get through it.
import * as v from 'valibot';
import {backlotError} from '../../../runtime/errors.js';
import type {Fetcher} from '../../network/fetcher.js';
import {keyFor} from '../../network/service-keys.js';
import type {Batch, Engine} from '../engine.js';
import type {TranslatorSettings} from '../options.js';
import {translateAsSentences, type Sentence} from '../plain-sentences.js';
import {post} from './service.js';

const [PAID, FREE] = ['https://api.deepl.com', 'https://api-free.deepl.com'];
const KEY_NAME = 'DEEPL_API_KEY';
const MOST_TEXTS = 50;
// Bytes. A request may have 128 KiB, of which the context takes some.
const MOST_TEXT = 80_000;
const LONGEST_CONTEXT = 8000;
const REGIONAL = ['de-CH', 'en-GB', 'en-US', 'es-419', 'fr-CA', 'pt-BR', 'pt-PT'];
const ENTITIES: Record<string, string> = {amp: '&', lt: '<', gt: '>', quot: '"', apos: "'"};

const replySchema = v.object({translations: v.array(v.object({text: v.string()}))});

export function deepl(fetcher: Fetcher, settings: TranslatorSettings): Engine {
  const {apiKey, baseUrl, isOfficial} = serviceOf(settings);
  if (isOfficial && !apiKey)
    throw backlotError(
      'ERR_INVALID_OPTION',
      `deepl needs a key. Set ${KEY_NAME}, or translator.apiKey.`,
    );

  async function send(
    text: string[],
    {from, to, texts, context, instructions}: Batch,
  ): Promise<string[]> {
    // It is not translated, and not charged for.
    const hints = [
      instructions,
      ...texts.flatMap(({comment, before, after}) => [comment, before, after]),
      ...context,
    ];
    const body = {
      text,
      source_lang: languageCode(from),
      target_lang: targetCode(to),
      context:
        [...new Set(hints.filter(Boolean))].join('\n').slice(0, LONGEST_CONTEXT) || undefined,
      // The plain values fail in a language that has no such forms.
      formality: settings.formality && `prefer_${settings.formality}`,
      model_type: settings.model,
      tag_handling: 'xml',
      ignore_tags: ['k'],
    };
    const headers: Record<string, string> = apiKey
      ? {authorization: `DeepL-Auth-Key ${apiKey}`}
      : {};
    const reply = v.safeParse(
      replySchema,
      await post(
        fetcher,
        {baseUrl, apiKey, keyName: KEY_NAME},
        {path: '/v2/translate', headers, body},
      ),
    );
    if (reply.success && reply.output.translations.length === text.length)
      return reply.output.translations.map(({text}) => text);
    throw backlotError(
      'ERR_WRONG_REPLY',
      `${baseUrl} did not answer as DeepL does. Check translator.baseUrl.`,
    );
  }

  return {
    canShorten: false,
    mayVary: false,
    concurrency: 2,
    translate: batch =>
      translateAsSentences(batch, async sentences => {
        const translated: string[] = [];
        for (const part of withinLimits(sentences.map(toXml)))
          translated.push(...(await send(part, batch)));
        return translated.map((xml, at) => fromXml(xml, sentences[at]!));
      }),
  };
}

/** A free account's key ends in `:fx`, and works only on its own host. */
export function serviceOf(
  {baseUrl, apiKey}: Pick<TranslatorSettings, 'baseUrl' | 'apiKey'>,
  env = process.env,
): ReturnType<typeof keyFor> & {baseUrl: string; keyName: string} {
  const key = keyFor(baseUrl ?? PAID, PAID, KEY_NAME, apiKey, env);
  return {
    ...key,
    keyName: KEY_NAME,
    baseUrl: baseUrl?.replace(/\/+$/, '') ?? (key.apiKey?.endsWith(':fx') ? FREE : PAID),
  };
}

export function targetCode(locale: string): string {
  const {language, script, region} = new Intl.Locale(locale).maximize();
  if (language === 'zh') return `ZH-${script!.toUpperCase()}`;
  if (language === 'es') return region === 'ES' ? 'ES' : 'ES-419';
  // These two have no plain code as a target.
  const usual = {en: 'EN-GB', pt: 'PT-PT'}[language];
  return REGIONAL.includes(`${language}-${region}`)
    ? `${language}-${region}`.toUpperCase()
    : (usual ?? languageCode(locale));
}

function languageCode(locale: string): string {
  const {language} = new Intl.Locale(locale);
  return ({no: 'nb', fil: 'tl'}[language] ?? language).toUpperCase();
}

function withinLimits(texts: string[]): string[][] {
  const parts: string[][] = [];
  let bytes = Infinity;
  for (const text of texts) {
    bytes += Buffer.byteLength(text);
    if (bytes > MOST_TEXT || parts.at(-1)!.length === MOST_TEXTS) {
      parts.push([]);
      bytes = Buffer.byteLength(text);
    }
    parts.at(-1)!.push(text);
  }
  return parts;
}

function toXml(sentence: Sentence): string {
  const escape = (text: string): string =>
    text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return sentence
    .map((piece, at) =>
      typeof piece === 'string' ? escape(piece) : `<k i="${at}">${escape(piece.shown)}</k>`,
    )
    .join('');
}

function fromXml(xml: string, source: Sentence): Sentence {
  return xml.split(/<k i="(\d+)"(?:\/>|>[^<]*<\/k>)/).map((piece, at) => {
    if (at % 2) return source[Number(piece)] ?? '';
    return piece.replace(/&(?:#(\d{1,5})|(\w+));/g, (entity, code?: string, name?: string) =>
      code ? String.fromCodePoint(Number(code)) : (ENTITIES[name!] ?? entity),
    );
  });
}
