// What one recording says of a script.
import {backlotError} from '../../runtime/errors.js';
import {alignTexts, type Reader, type Stretch} from './acoustic/aligner.js';
import type {Sound} from './acoustic/spectrum.js';
import {describeTime, lineOf, shifted, type TimedLine} from './timed-lines.js';

export const LONGEST_HOURS = 3;

/** Of 32,768, which is −50 dB. */
const SOFTEST_PEAK = 100;
/**
 * The share of the script that is found, plus the share of the sound that this explains. A wrong
 * recording matches a few short lines by chance, and then both are low.
 */
const LEAST_AGREEMENT = 1.15;

export interface Recording extends Sound {
  /** How messages name it. */
  name: string;
}

/** Times are seconds of the recording. */
export interface Take {
  /** In the script's order. A line that is not spoken has only its text. */
  lines: (TimedLine | {text: string})[];
  additions: Stretch[];
}

export function isAudible({samples}: Sound): boolean {
  return samples.some(sample => Math.abs(sample) > SOFTEST_PEAK);
}

export function checkAudible(recording: Recording): void {
  if (isAudible(recording)) return;
  throw backlotError(
    'ERR_INVALID_INPUT',
    `${recording.name} is silent. Name the recording of the voice with --audio.`,
  );
}

export async function findTake(
  recording: Recording,
  texts: string[],
  {locale, read, onProgress}: {locale: string; read: Reader; onProgress?: (share: number) => void},
): Promise<Take> {
  checkAudible(recording);
  const {lines, additions, coverage} = await alignTexts(recording, texts, read, onProgress);
  const found = texts.filter((_, at) => lines[at]);
  if (found.join('').length / texts.join('').length + coverage < LEAST_AGREEMENT)
    throw backlotError(
      'ERR_INVALID_INPUT',
      `${recording.name} does not say these lines, or too few of them. Check that it is the right recording, and that it is in "${locale}". If music covers the voice, name the voice alone with --audio, or align captions.`,
    );
  return {
    lines: texts.map((text, at) => (lines[at] ? lineOf(text, lines[at], locale) : {text})),
    additions,
  };
}

/** Captions have the video's times, in which the recording starts at `offset`. */
export function takeOfCaptions(lines: TimedLine[], name: string, offset: number): Take {
  if (lines.at(-1)!.end > LONGEST_HOURS * 3600)
    throw backlotError(
      'ERR_TOO_LARGE',
      `${name} goes on past the limit of ${LONGEST_HOURS} hours. Its times must count from the start of the video.`,
    );
  if (lines[0]!.end <= offset)
    throw backlotError(
      'ERR_INVALID_INPUT',
      `The first line of ${name} is over before the project's sound starts, at ${describeTime(offset)}. Its times must be those of the video.`,
    );
  return {lines: lines.map(line => shifted(line, -offset)), additions: []};
}
