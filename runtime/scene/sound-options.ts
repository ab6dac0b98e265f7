// Checks the options of `playSound`, and works out what they make of a clip.
import type {CachedOptions} from '../cache/types.js';
import {backlotError} from '../errors.js';
import {duckFactor} from './cue-level.js';
import type {Cue} from './cues.js';

// Seconds.
const SHORTEST_LOOP = 0.01;

/** Times are in seconds. The other options find the clip, as for `cached`. */
export interface PlaySoundOptions extends CachedOptions {
  /** A factor on the clip's level. Default: 1. */
  gain?: number;
  /** The part of the clip to play. With no end, all from the start on. */
  trim?: [start: number, end?: number];
  /** Repeats the clip, for `duration` or else to the end of the video. */
  loop?: boolean;
  /** Stops the sound after this long. */
  duration?: number;
  fadeIn?: number;
  /** Ends where the sound does. */
  fadeOut?: number;
  /** Lowers it while something is said: to a quarter, or to this factor. */
  duck?: boolean | number;
}

export function checkSoundOptions(options: PlaySoundOptions): void {
  const {trim, duck, loop} = options;
  for (const name of ['gain', 'duration', 'fadeIn', 'fadeOut'] as const)
    if (options[name] !== undefined && !isAmount(options[name]))
      throw refusal(`${name} must be 0 or more.`);
  if (loop !== undefined && typeof loop !== 'boolean')
    throw refusal('loop must be true or false. Give duration for how long it goes on.');
  if (duck !== undefined && typeof duck !== 'boolean' && !(isAmount(duck) && duck <= 1))
    throw refusal('duck must be true, or a factor from 0 to 1.');
  if (trim === undefined) return;
  const [start, end = Infinity] = Array.isArray(trim) ? trim : [];
  if (!(isAmount(start) && typeof end === 'number' && end > start))
    throw refusal('trim must be [start] or [start, end] in seconds, with the end after the start.');
}

/** `clipLength` is `Infinity` if it is not known. */
export function shapeOf(options: PlaySoundOptions, clipLength: number): Omit<Cue, 'url' | 'start'> {
  const {gain = 1, trim: [offset, end = Infinity] = [0], loop, duration} = options;
  const {fadeIn, fadeOut, duck} = options;
  const length = Math.min(end, clipLength) - offset;
  if (length <= 0)
    throw refusal(`trim starts at ${offset} s, but the clip lasts ${clipLength} s. Start earlier.`);
  if (loop && length < SHORTEST_LOOP)
    throw refusal(`a loop must last ${SHORTEST_LOOP} s or more. Trim less.`);
  return {
    duration: loop ? (duration ?? length) : Math.min(duration ?? length, length),
    gain,
    offset,
    fadeIn,
    fadeOut,
    duck: duckFactor(duck),
    ...(loop && {loopLength: length, isOpenEnded: duration === undefined}),
  };
}

function isAmount(value: unknown): value is number {
  return typeof value === 'number' && value >= 0 && value < Infinity;
}

function refusal(problem: string): Error {
  return backlotError('ERR_INVALID_OPTION', `playSound: ${problem}`);
}
