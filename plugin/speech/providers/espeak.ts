// Drafts with no key or network. eSpeak is under the GPL, so the project installs it, not we.
import {createRequire} from 'node:module';
import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import {wavHeader} from '../../../runtime/cache/wav.js';
import {backlotError} from '../../../runtime/errors.js';
import type {Line} from '../../../runtime/speech/types.js';
import type {Mark} from '../../../runtime/speech/words.js';
import {isInstalled} from '../../installed.js';
import type {Warn} from '../../warn.js';
import type {Provider, Reply} from '../provider.js';

const PACKAGE = '@echogarden/espeak-ng-emscripten';
const WORDS_PER_MINUTE = 165;
const PAUSE_AFTER = 0.2;
// It reads its input as SSML, and `[[` starts phonemes.
const ESCAPES: Record<string, string> = {
  '<': '&lt;',
  '>': '&gt;',
  '&': '&amp;',
  '[': '(',
  ']': ')',
};

interface EspeakEvent {
  type: string;
  /** A phoneme's symbols. */
  id?: string | number;
  /** In code points, from 1. */
  text_position: number;
  /** Milliseconds. */
  audio_position: number;
}

export interface EspeakSpeech {
  samples: Buffer;
  events: EspeakEvent[];
  /** Where an event's position is in the text. */
  indexOf: (position: number) => number;
}

export interface Engine {
  samplerate: number;
  list_voices(): {identifier: string; languages: {name: string; priority: number}[]}[];
  /** Gives 0 if there is such a voice. */
  set_voice(name: string): number;
  set_rate(wordsPerMinute: number): void;
  synthesize(text: string, onAudio: (samples: Int16Array, events: EspeakEvent[]) => boolean): void;
}

export function espeak(root: string, isChosen: boolean, warn: Warn): Provider {
  return {
    name: 'espeak',
    maxLength: Infinity,
    concurrency: 1,
    isLocal: true,
    check({speed}) {
      checkEspeak(
        root,
        isChosen
          ? 'eSpeak is not installed. To use it,'
          : 'There is no speech provider. Set speech.provider to "piper", "openai", "elevenlabs" or a function. For free drafts,',
      );
      if (speed < 0.5 || speed > 2.5)
        throw backlotError(
          'ERR_INVALID_OPTION',
          `espeak takes a speed from 0.5 to 2.5, not ${speed}.`,
        );
    },
    async record(line) {
      if (/^ja\b/.test(line.voice ?? line.locale) && /\p{sc=Han}/u.test(line.text))
        warn(
          `eSpeak cannot read the kanji in "${line.text}". Say it in kana, with this as its caption.`,
        );
      // An engine's sound depends on what it said before, and a line must match the lock file.
      return toReply(await loadEspeak(root), line);
    },
  };
}

/** Throws if it is not installed. The remedy follows `problem`, and installs `others` too. */
export function checkEspeak(root: string, problem: string, ...others: string[]): void {
  if (!isInstalled(PACKAGE, root))
    throw backlotError(
      'ERR_SPEECH',
      `${problem} run "npm install -D ${[PACKAGE, ...others].join(' ')}".`,
    );
}

export async function loadEspeak(root: string): Promise<Engine> {
  const url = pathToFileURL(createRequire(join(root, 'package.json')).resolve(PACKAGE)).href;
  const module = (await import(url)) as {default(): Promise<{eSpeakNGWorker: new () => Engine}>};
  return new (await module.default()).eSpeakNGWorker();
}

export function runEspeak(engine: Engine, {text, locale, voice, speed}: Line): EspeakSpeech {
  const name = voice ?? locale;
  const [language = '', ...variant] = name.split('+');
  if (engine.set_voice([voiceOf(engine, language) ?? language, ...variant].join('+')) !== 0)
    throw backlotError(
      'ERR_SPEECH',
      `eSpeak has no voice "${name}". Name one, such as "en-us+f3", in speech.voices.`,
    );
  engine.set_rate(Math.round(WORDS_PER_MINUTE * speed));

  /** For each code point that eSpeak is given, where it comes from in the text. */
  const indices: number[] = [];
  const escaped = text.replace(/[^]/gu, (character: string, index: number) => {
    const written = ESCAPES[character] ?? character.replace(/\p{Cc}/u, ' ');
    indices.push(...Array.from(written, () => index));
    return written;
  });
  const [chunks, events] = [[] as Uint8Array[], [] as EspeakEvent[]];
  engine.synthesize(escaped, (samples, more) => {
    chunks.push(new Uint8Array(samples.buffer));
    events.push(...more);
    return false;
  });
  const indexOf = (position: number): number => indices[position - 1] ?? text.length;
  return {samples: Buffer.concat(chunks), events, indexOf};
}

function toReply(engine: Engine, line: Line): Reply {
  const {samples, events, indexOf} = runEspeak(engine, line);
  // It stops dead on the last sound, which would run into the next line.
  const pause = Buffer.alloc(2 * Math.round(PAUSE_AFTER * engine.samplerate));
  const edges = events.filter(({type}) => type === 'word' || type === 'end');
  return {
    audio: Buffer.concat([
      wavHeader(samples.length + pause.length, engine.samplerate, 1),
      samples,
      pause,
    ]),
    marks: marksOf(edges, indexOf, line.text),
  };
}

function voiceOf(engine: Engine, locale: string): string | undefined {
  const languages = engine
    .list_voices()
    .flatMap(({identifier, languages}) => languages.map(language => ({...language, identifier})))
    .sort((a, b) => a.priority - b.priority);
  const subtags = locale.toLowerCase().split(/[-_]/);
  for (; subtags.length; subtags.pop()) {
    const found = languages.find(({name}) => name === subtags.join('-'));
    if (found) return found.identifier;
  }
  return undefined;
}

/** A word lasts until the next one, or the end of its clause. A number is several words in one place. */
function marksOf(
  events: EspeakEvent[],
  indexOf: (position: number) => number,
  text: string,
): Mark[] {
  const marks: Mark[] = [];
  for (const [at, {type, text_position, audio_position}] of events.entries()) {
    if (type !== 'word') continue;
    const [from, last] = [indexOf(text_position), marks.at(-1)];
    const end = (events[at + 1]?.audio_position ?? audio_position) / 1000;
    const to =
      from + /^[^\s、。]*/u.exec(text.slice(from, from + 200))![0].replace(/\p{P}+$/u, '').length;
    if (last && from < last.to) last.end = end;
    else if (to > from) marks.push({from, to, start: audio_position / 1000, end});
  }
  return marks;
}

/** Speaks many lines with one engine, which is faster, but not the same to the sample each time. */
export async function openEspeak(root: string): Promise<(line: Line) => Reply> {
  const engine = await loadEspeak(root);
  return line => toReply(engine, line);
}
