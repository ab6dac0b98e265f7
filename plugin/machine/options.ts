import * as v from 'valibot';
import {headerValueSchema, httpUrlSchema} from '../network/options.js';
import type {TranslatorFunction} from '../option-types.js';
import {nonEmptyText} from '../validation.js';

const NAMES = ['openai', 'deepl', 'local'] as const;

export const translatorSchema = v.strictObject({
  provider: v.custom<(typeof NAMES)[number] | TranslatorFunction>(
    value => typeof value === 'function' || NAMES.some(name => name === value),
    `must be a function or one of: ${NAMES.join(', ')}`,
  ),
  model: v.optional(nonEmptyText),
  baseUrl: v.optional(httpUrlSchema),
  apiKey: v.optional(v.pipe(v.string(), v.trim(), headerValueSchema)),
  glossary: v.optional(
    v.record(
      nonEmptyText,
      v.record(v.string(), nonEmptyText, 'must be translations by locale, or {}'),
    ),
    {},
  ),
  instructions: v.optional(nonEmptyText),
  formality: v.optional(v.picklist(['more', 'less'], 'must be more or less')),
});

export type TranslatorSettings = v.InferOutput<typeof translatorSchema>;
