// Makes a take from a recording alone. A recognizer gives the words, and the aligner their exact times.
import {backlotError, isBacklotError} from '../../runtime/errors.js';
import {alignTexts, type Reader} from '../align/acoustic/aligner.js';
import type {Sound} from '../align/acoustic/spectrum.js';
import {openReferenceVoice} from '../align/reference-voice.js';
import {spokenRows} from '../align/script/unspoken.js';
import {checkAudible, isAudible, type Recording, type Take} from '../align/take.js';
import {describeTime, lineOf, linesOfCues, type Cue, type TimedLine} from '../align/timed-lines.js';
import type {Warn} from '../warn.js';
import {cutAtPauses} from './pieces.js';

/** Seconds. A line with less room than this between its neighbours was never said. */
const LEAST_ROOM = 0.3;

export interface Recognizer {
  longestSeconds: number;
  /** False if its one cue for a piece spans the whole piece. */
  givesTimes: boolean;
  /** Times are seconds of the piece. */
  recognize(piece: Sound): Promise<Cue[]>;
}

export interface Transcription {
  recognizer: Recognizer;
  root: string;
  locale: string;
  /** Of the recording in the video, for messages. */
  offset: number;
  warn: Warn;
  progressOf(step: string): (share: number) => void;
}

export async function transcribe(recording: Recording, job: Transcription): Promise<Take> {
  const {recognizer, root, locale, warn} = job;
  checkAudible(recording);
  // Before anything is paid for.
  if (!recognizer.givesTimes) await openReferenceVoice(root, locale);

  const estimated = linesOfCues(await recognizeAll(recording, job), locale);
  if (!estimated.length)
    throw backlotError(
      'ERR_INVALID_INPUT',
      `${recording.name} has no speech that could be recognised. Check that it is the right recording, and that it is in "${locale}".`,
    );
  const texts = estimated.map(({text}) => text);
  let read: Reader;
  try {
    read = await openReferenceVoice(root, locale, texts);
  } catch (error) {
    if (!isBacklotError(error, 'ERR_SPEECH')) throw error;
    warn(`The times are only the model's own, which can be a second off. ${error.message}`);
    return {lines: estimated, additions: []};
  }
  const {lines, additions} = await alignTexts(recording, texts, read, job.progressOf('Aligning'));
  const aligned = lines.map((marks, at) => marks && lineOf(texts[at]!, marks, locale));
  const kept: TimedLine[] = [];
  for (const [at, guess] of estimated.entries()) {
    const line =
      aligned[at] ?? between(guess, kept.at(-1), aligned.slice(at).find(Boolean), locale);
    if (line) kept.push(line);
    if (aligned[at]) continue;
    const fate = line ? 'Check its words and its times' : 'It is left out';
    warn(
      `${describeTime(guess.start + job.offset)}  ${JSON.stringify(guess.text)} does not match the sound. ${fate}.`,
    );
  }
  const isFree = ({start, end}: {start: number; end: number}): boolean =>
    kept.every(line => line.end <= start || line.start >= end);
  return {lines: kept, additions: additions.filter(isFree)};
}

async function recognizeAll(recording: Recording, job: Transcription): Promise<Cue[]> {
  const onProgress = job.progressOf('Transcribing');
  const pieces = cutAtPauses(recording, job.recognizer.longestSeconds);
  const cues: Cue[] = [];
  for (const [at, piece] of pieces.entries()) {
    onProgress(at / pieces.length);
    // Whisper makes up words for silence.
    if (!isAudible(piece)) continue;
    const length = piece.samples.length / piece.rate;
    const place = (time: number): number =>
      Math.max(cues.at(-1)?.end ?? 0, piece.start + Math.min(time, length));
    for (const cue of await job.recognizer.recognize(piece)) {
      const {text} = spokenRows([cue.text], recording.name, () => {})[0]!;
      if (text)
        cues.push({text, start: place(cue.start), end: place(Math.max(cue.start, cue.end))});
    }
  }
  return cues;
}

/** The model's times, as far as the neighbours leave room. */
function between(
  {text, start, end}: TimedLine,
  before: TimedLine | undefined,
  after: TimedLine | undefined,
  locale: string,
): TimedLine | undefined {
  const span = {
    start: Math.max(start, before?.end ?? 0),
    end: Math.min(end, after?.start ?? Infinity),
  };
  if (span.end - span.start < LEAST_ROOM) return undefined;
  return lineOf(text, [{from: 0, to: text.length, ...span}], locale);
}
