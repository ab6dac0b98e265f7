// A project's narration as a page of one locale gets it.
import {existsSync} from 'node:fs';
import {dirname, resolve} from 'node:path';
import {backlotError} from '../../runtime/errors.js';
import type {Narration, RecordedText} from '../../runtime/scene/narration.js';
import {forLocale} from '../../runtime/speech/identity.js';
import {timeWords} from '../../runtime/speech/words.js';
import type {SpeechSettings} from '../speech/options.js';
import {marksOf} from '../speech/provider.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {servingLocales} from '../translate/locale-parents.js';
import {Translator} from '../translate/translator.js';
import {
  narrationPathOf,
  readNarration,
  type NarrationRecording,
  type RecordedLine,
} from './narration-file.js';

export interface NarrationNeeds {
  root: string;
  dictionaries: Dictionaries;
  options: {speech: SpeechSettings};
}

/** Its sounds are paths here, unless the bed is a URL. `offset` is the project's audio offset. */
export function narrationFor(
  {root, dictionaries, options: {speech}}: NarrationNeeds,
  path: string,
  {translator, offset}: {translator: Translator; offset: number},
): Narration | undefined {
  const name = dictionaries.nameOf(path);
  const recordings = readNarration(path, name)?.recordings;
  if (!recordings) return undefined;
  const {locale, defaultLocale} = dictionaries;
  const original = recordings.find(recording => recording.locale === defaultLocale);
  if (!original)
    throw backlotError(
      'ERR_INVALID_INPUT',
      `${name} has no recording in the default locale, ${defaultLocale}. Run "motion-backlot align" for it first.`,
    );
  const actor = actorFor(recordings, locale, defaultLocale);
  const isDubbed = !!actor || wantsDub(speech, locale, defaultLocale);

  function fileAt(folder: string, written: string, owner: string): string {
    const file = resolve(folder, written);
    if (existsSync(file)) return file;
    throw backlotError(
      'ERR_INVALID_INPUT',
      `${written}, which ${owner} names, does not exist. Check the path.`,
    );
  }
  const bed =
    speech.bed && isDubbed && !/^https?:/.test(speech.bed)
      ? fileAt(root, speech.bed, 'speech.bed')
      : speech.bed;

  // In the editor, the translator's own kind forgives a fault of the default dictionary too.
  const inDefault = new (translator.constructor as typeof Translator)(
    dictionaries,
    () => {},
    defaultLocale,
  );
  const actedLines = new Map(actor?.lines.map(line => [line.key, line]));
  const lines = original.lines
    .toSorted((a, b) => a.start - b.start)
    .map(line => {
      const {key} = line;
      const [text, source] = [translator, inDefault].map(one =>
        one.evaluate({key, steps: ['translate']}).trim(),
      ) as [string, string];
      const acted = actedLines.get(key);
      return {
        key,
        text,
        original: recordedText(line, source, defaultLocale, offset),
        acted: acted && recordedText(acted, text, locale, 0),
      };
    });
  const {timing = 'own'} = speech;
  const audioOf = ({audio}: NarrationRecording): string | undefined =>
    audio && fileAt(dirname(path), audio, name);
  return {
    locale,
    lines,
    offset,
    audio: audioOf(original),
    dub: isDubbed ? {timing, bed, actor: actor && audioOf(actor)} : undefined,
  };
}

export function isDubbedIn(
  {dictionaries, options}: NarrationNeeds,
  projectPath: string,
  locale: string,
): boolean {
  const path = narrationPathOf(projectPath);
  const recordings = readNarration(path, dictionaries.nameOf(path))?.recordings;
  const {defaultLocale} = dictionaries;
  return (
    !!recordings &&
    (!!actorFor(recordings, locale, defaultLocale) ||
      wantsDub(options.speech, locale, defaultLocale))
  );
}

function actorFor(
  recordings: NarrationRecording[],
  locale: string,
  defaultLocale: string,
): NarrationRecording | undefined {
  const [nearest] = servingLocales(
    locale,
    recordings.map(recording => recording.locale),
  );
  return recordings.find(
    ({locale, audio}) => locale === nearest && locale !== defaultLocale && audio,
  );
}

function wantsDub({dub}: SpeechSettings, locale: string, defaultLocale: string): boolean {
  if (!Array.isArray(dub)) return !!dub && locale !== defaultLocale;
  const listed = dub.map(name => [name.toLowerCase().replaceAll('_', '-'), true] as const);
  return forLocale(Object.fromEntries(listed), locale) ?? false;
}

/** The text or the times may have been edited by hand since the words were timed. */
function recordedText(
  {start, end, words = []}: RecordedLine,
  text: string,
  locale: string,
  offset: number,
): RecordedText {
  const within = (time: number): number => Math.min(Math.max(time, start), end) - start;
  const pieces = words.map(([text, from, to]) => ({text, start: within(from), end: within(to)}));
  const timed = timeWords(text, locale, marksOf(text, pieces), [0, end - start]);
  return {text, start: start + offset, end: end + offset, words: timed};
}
