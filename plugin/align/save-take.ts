// Turns a take into changes to the default dictionary, the narration file and the record of translations.
import {backlotError} from '../../runtime/errors.js';
import {Keys} from '../extract/keys.js';
import type {Replacement} from '../files/editable-file.js';
import {
  keyedLinesOf,
  readNarration,
  type NarrationFile,
  type NarrationRecording,
} from '../narration/narration-file.js';
import {narrationReplacement} from '../narration/write-narration.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {textIn} from '../translate/dictionary.js';
import {editSequence} from '../translate/edit/sequence.js';
import {TranslationRecords, type StaleText} from '../translate/translation-records.js';
import {matchLines} from './match-lines.js';
import type {Take} from './take.js';

export interface Target {
  dictionaries: Dictionaries;
  /** Of the narration file. */
  path: string;
  locale: string;
  /** From the narration file's folder. Absent for the project's track. */
  audio?: string;
}

export interface KeyedText {
  key: string;
  text: string;
}

export interface Saved {
  recording: NarrationRecording;
  /** Keys. */
  added: string[];
  changed: string[];
  removed: string[];
  stale: StaleText[];
  /** For `replaceFiles`. */
  files: Replacement[];
}

export function narrationOf({dictionaries, path}: Target): NarrationFile | undefined {
  return readNarration(path, dictionaries.nameOf(path));
}

export function recordingOf(target: Target, locale: string): NarrationRecording | undefined {
  return narrationOf(target)?.recordings.find(recording => recording.locale === locale);
}

/** The narration as the locale's dictionaries have it now. */
export function currentLines(target: Target): KeyedText[] {
  const {dictionaries, locale, path} = target;
  const original = recordingOf(target, dictionaries.defaultLocale);
  if (!original)
    throw backlotError(
      'ERR_INVALID_INPUT',
      `${dictionaries.nameOf(path)} has no lines in ${dictionaries.defaultLocale} yet. Name a script, as in "align script.md", or run "transcribe".`,
    );
  const chain = dictionaries.filesFor(locale).map(file => dictionaries.open(file));
  const isOriginal = locale === original.locale;
  const keys = (isOriginal ? keyedLinesOf(original) : original.lines).map(({key}) => key);
  const missing = isOriginal
    ? []
    : keys.filter(key => !textIn(chain, key)?.trim() && !dictionaries.isUntranslatable(key));
  if (missing.length)
    throw backlotError(
      'ERR_MISSING_KEY',
      `"${locale}" has no text for ${missing.length} of the ${keys.length} lines, such as "${missing[0]}". Translate them first: "motion-backlot export --locale ${locale}".`,
    );
  const sources = dictionaries.originals.map(file => dictionaries.open(file));
  return keys.flatMap(key => {
    const text = textIn([...chain, ...sources], key)?.trim();
    return text ? {key, text} : [];
  });
}

/** For a voice actor's take of `keys`, which changes no text. */
export function saveActorsTake(target: Target, take: Take, keys: string[]): Saved {
  const {recording, file} = withRecording(target, take, keys);
  return {recording, added: [], changed: [], removed: [], stale: [], files: [file]};
}

interface Keying {
  /** What new keys start with. */
  group: string[];
  /** The keys that markers or other projects use. */
  inUse: Set<string>;
  /** Set if the take's lines came from the dictionary. */
  keys?: string[];
}

/** For a take in the default locale. */
export function saveTake(target: Target, take: Take, {group, inUse, keys: given}: Keying): Saved {
  const {dictionaries, locale} = target;
  const chooser = new Keys(dictionaries, inUse);
  const previous = recordingOf(target, locale);
  const old = (previous ? keyedLinesOf(previous) : []).map(({key, text: aligned}) => {
    const text = textIn(chooser.chain, key)?.trim() ?? aligned ?? '';
    // The dictionary may have been edited since, and the translations are of what was there before.
    return {key, text, translated: aligned ?? text};
  });
  const texts = take.lines.map(({text}) => text);
  const matches = matchLines(
    old.map(({text}) => text),
    texts,
  );
  const known = new Set(old.map(({key}) => key));
  const keys =
    given ??
    texts.map((text, at) =>
      matches[at] === undefined ? chooser.keyForLine(group, text, known) : old[matches[at]]!.key,
    );
  const now = new Map(keys.map((key, at) => [key, texts[at]!]));

  const records = new TranslationRecords(dictionaries);
  const outdated = old.filter(({key, translated}) => now.get(key) !== translated);
  for (const {key, translated} of outdated) records.noteSource(key, translated);
  const removed = [...known].filter(key => !now.has(key));
  const dictionary = editSequence(
    chooser.target,
    [...now].map(([key, text]) => ({key, text})),
    removed.filter(key => !inUse.has(key)),
  );
  const {recording, file} = withRecording(target, take, keys);
  return {
    recording,
    added: keys.filter(key => !known.has(key)),
    changed: outdated.map(({key}) => key).filter(key => now.has(key)),
    removed,
    stale: records.stale(key => now.get(key)),
    files: [...records.replacements(), dictionary, file],
  };
}

function withRecording(
  target: Target,
  take: Take,
  keys: string[],
): {recording: NarrationRecording; file: Replacement} {
  const {dictionaries, path, locale, audio} = target;
  const narration = narrationOf(target);
  const recordings = narration?.recordings ?? [];
  const previous = recordings.find(recording => recording.locale === locale);
  const notes = new Map(previous?.lines.map(line => [line.key, line]));
  const recording: NarrationRecording = {...previous, locale, audio, lines: [], skipped: []};
  for (const [at, line] of take.lines.entries()) {
    const key = keys[at]!;
    if ('start' in line) recording.lines.push({...notes.get(key), key, ...line});
    else recording.skipped!.push({key, text: line.text, at: recording.lines.at(-1)?.end ?? 0});
  }
  const all = previous
    ? recordings.with(recordings.indexOf(previous), recording)
    : [...recordings, recording];
  const file = narrationReplacement(path, dictionaries.nameOf(path), {
    ...narration,
    recordings: all,
  });
  return {recording, file};
}
