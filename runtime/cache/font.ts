import {backlotError} from '../errors.js';
import {labelOf} from '../http/label.js';
import {cache} from './cache.js';
import {parseCall} from './request.js';
import type {CachedOptions, CacheInput} from './types.js';
import {yieldable, type Yieldable} from './yieldable.js';

export interface CacheFontOptions extends CachedOptions {
  /** Weight, style, Unicode range and so on, as for `FontFace`. */
  descriptors?: FontFaceDescriptors;
}

// Scenes re-run often, and each face must be added only once.
const faces = new Map<string, FontFace>();

/** Caches a font file, and resolves when text can be drawn in `family`. */
export function cacheFont(
  family: string,
  input: CacheInput,
  options: CacheFontOptions = {},
): Yieldable<string> {
  return yieldable(loadFont(family, input, options));
}

async function loadFont(
  family: string,
  input: CacheInput,
  options: CacheFontOptions,
): Promise<string> {
  const url = await cache(input, options);
  const key = JSON.stringify([family, url, options.descriptors]);
  const face =
    faces.get(key) ?? new FontFace(family, `url(${JSON.stringify(url)})`, options.descriptors);
  faces.set(key, face);
  try {
    document.fonts.add(await face.load());
  } catch {
    faces.delete(key);
    throw backlotError(
      'ERR_FONT',
      `${labelOf(parseCall(input, options).url)} did not load as the font "${family}". Pass the URL of a WOFF2, WOFF, TTF or OTF file, not of a stylesheet.`,
    );
  }
  return url;
}
