import * as v from 'valibot';
import type {TextTransform} from '../option-types.js';
import {nonEmptyText} from '../validation.js';

const optionalText = v.optional(nonEmptyText);
const locationEntries = {
  path: optionalText,
  locale: optionalText,
  directory: optionalText,
  ext: v.optional(v.string()),
  lang: optionalText,
  localeDirectory: optionalText,
};

export const translateEntries = {
  ...locationEntries,
  defaultLocale: optionalText,
  strictDictionary: v.optional(v.boolean(), true),
  defaultDictionary: v.optional(
    v.lazy(value => (typeof value === 'string' ? nonEmptyText : v.strictObject(locationEntries))),
  ),
  pattern: v.optional(v.instance(RegExp)),
  transform: v.optional(
    v.record(
      v.string(),
      v.custom<TextTransform>(value => typeof value === 'function', 'must be a function'),
    ),
    {},
  ),
  transformSeparator: v.optional(nonEmptyText, '|'),
  keyPartSeparator: v.optional(nonEmptyText, '.'),
};

export const translateSchema = v.strictObject(translateEntries);

export type ResolvedTranslateOptions = v.InferOutput<typeof translateSchema>;
