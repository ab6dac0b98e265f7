// The rules of `--tracks`, which puts the sound and subtitles of several locales under one picture.
import {backlotError, renderError} from '../../runtime/errors.js';
import type {FrameRange} from './plan/segments.js';
import type {Run} from './run/run.js';
import {timingOf} from './run/timeline.js';

/** The first gives the picture. `asked` is what `--locale` says, where "all" begins with the default one. */
export function localesOfTracks(run: Run, asked: string[]): string[] {
  if (timingOf(run) !== 'shared')
    throw backlotError(
      'ERR_INVALID_OPTION',
      "--tracks needs every language to keep to one picture. Add --timing shared, or set speech.timing to 'shared'.",
    );
  const locales = run.jobs.map(({locale}) => locale);
  const {defaultLocale} = run.server.context.dictionaries;
  const first = asked[0] === 'all' && locales.includes(defaultLocale) ? [defaultLocale] : [];
  return [...new Set([...first, ...locales])];
}

export function checkSameFrames(picture: FrameRange, track: FrameRange, locale: string): void {
  if (picture.from === track.from && picture.frames === track.frames) return;
  throw renderError(
    'scene-length',
    `The picture has ${picture.frames} frames, but ${locale} has ${track.frames}, so its sound would not fit. Give both the same scenes, or leave --tracks out.`,
  );
}

/** The language's name for itself, for a player's menu. */
export function trackNameOf(locale: string): string {
  try {
    return new Intl.DisplayNames([locale, 'en'], {type: 'language'}).of(locale)!;
  } catch {
    // A dictionary's name need not be a language tag.
    return locale;
  }
}
