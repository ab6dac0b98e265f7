// The project's recorded narration, as this page's locale has it.
import type {Scene} from '@motion-canvas/core';
import type {Word} from '../speech/types.js';
import type {Cue} from './cues.js';

export const TIMINGS = ['own', 'shared'] as const;
export type Timing = (typeof TIMINGS)[number];

/** A stretch of a recording. The words' times count from its start. */
export interface RecordedText {
  text: string;
  start: number;
  end: number;
  words: Word[];
}

export interface NarrationLine {
  key: string;
  /** In this locale. Empty if it leaves the line out. */
  text: string;
  /** The default locale's, in seconds of the video. */
  original: RecordedText;
  /** A voice actor's, in seconds of their recording. */
  acted?: RecordedText;
}

export interface Narration {
  locale: string;
  /** In order. */
  lines: NarrationLine[];
  /** Seconds of the video at which the recording and the bed start. */
  offset: number;
  /** The recording of a project that has no track. */
  audio?: string;
  /** Present if this locale replaces the recording. */
  dub?: {timing: Timing; actor?: string; bed?: string};
}

export const narration: {
  current?: Narration;
  /** The URL of the project's own sound, if it has one. */
  track?: string;
  onChange?: () => void;
} = {};

const dubs = new WeakMap<Scene['playback'], Cue[]>();
const recordedCues = new WeakMap<Narration, Cue[]>();
const NONE: Cue[] = [];

/** Called by the module that the plugin makes of the narration file. */
export function useNarration(given: Narration | undefined): void {
  narration.current = given;
  narration.onChange?.();
}

export function useDub(playback: Scene['playback'], cues: Cue[] | undefined): void {
  if (cues) dubs.set(playback, cues);
  else dubs.delete(playback);
}

/** If so, the project's track must be silent. */
export function isDubbed(playback: Scene['playback']): boolean {
  return dubs.has(playback);
}

/** With `start` from the start of the video. The lines of the project's track have no `url`. The list is kept. */
export function narrationCuesOf(playback: Scene['playback']): Cue[] {
  const {current} = narration;
  if (!current) return NONE;
  if (!recordedCues.has(current)) recordedCues.set(current, cuesOfRecording(current));
  return dubs.get(playback) ?? recordedCues.get(current)!;
}

function cuesOfRecording({lines, locale, audio, offset}: Narration): Cue[] {
  const said = lines.map(({key, text: caption, original: {text, start, end, words}}) => ({
    url: '',
    start,
    duration: end - start,
    // Nothing ducks under a line of the track, which would lower the line itself.
    gain: 0,
    spoken: {key, text, caption, locale, words},
  }));
  const whole =
    audio && !narration.track
      ? [{url: audio, start: offset, duration: 0, gain: 1, isOpenEnded: true}]
      : [];
  return [...whole, ...said];
}
