// Adds cues up, a stretch at a time. A file is open only while it is heard.
import {levelAt, speechSpans, type Span} from '../../scene/cue-level.js';
import type {Cue} from '../../scene/cues.js';
import {resample} from './resample.js';
import {KEPT_SECONDS, SoundReader, type SoundFile} from './sound-reader.js';
import {partOf, SAMPLE_RATE, silence, type Stereo} from './stereo.js';
import {atTempo} from './tempo.js';

const MIXED_AT_ONCE = 2 * SAMPLE_RATE;
// Samples. Between two points of a fade, the level follows a straight line.
const LEVEL_STEP = 48;

/** `from` counts samples from the start of the video. The sum may go over full scale. */
export async function* mix(
  cues: Cue[],
  {from, length}: {from: number; length: number},
  open: (url: string) => Promise<SoundFile>,
): AsyncGenerator<Stereo> {
  const speech = speechSpans(cues);
  const waiting = new Set(cues);
  const readers = new Map<string | Cue, SoundReader>();
  try {
    for (let at = from; at < from + length; at += MIXED_AT_ONCE) {
      const sum = silence(Math.min(MIXED_AT_ONCE, from + length - at));
      const unheard = new Set(readers.keys());
      for (const cue of waiting) {
        const [start, end] = samplesOf(cue);
        const [first, last] = [Math.max(at, start), Math.min(at + sum[0].length, end)];
        if (first >= last) continue;
        const key = readerKeyOf(cue);
        if (!readers.has(key)) {
          const file = await open(cue.url);
          readers.set(key, new SoundReader(cue.tempo ? await atTempo(file, cue) : file));
        }
        unheard.delete(key);
        const part = partOf(sum, first - at, last - at);
        const hasMore = await addCue(part, first, cue, readers.get(key)!, speech);
        if (!hasMore) waiting.delete(cue);
      }
      for (const key of unheard) {
        await readers.get(key)!.close();
        readers.delete(key);
      }
      yield sum;
    }
  } finally {
    for (const reader of readers.values()) await reader.close();
  }
}

function samplesOf({start, duration}: Cue): Span {
  return [Math.round(start * SAMPLE_RATE), Math.round((start + duration) * SAMPLE_RATE)];
}

/** Cues share a reader if it can hold all that they play. Others would pull it back and forth. */
function readerKeyOf(cue: Cue): string | Cue {
  const {url, offset = 0, duration, loopLength = duration, rate = 1} = cue;
  return !cue.tempo && offset + loopLength * rate <= KEPT_SECONDS ? url : cue;
}

/** `sum` starts at the video's sample `from`. False once the cue's file has run out. */
async function addCue(
  sum: Stereo,
  from: number,
  cue: Cue,
  reader: SoundReader,
  speech: Span[],
): Promise<boolean> {
  const {offset = 0, loopLength = Infinity, rate = 1} = cue;
  const step = (rate * reader.sampleRate) / SAMPLE_RATE;
  const passLength = loopLength * SAMPLE_RATE;
  const played = from - samplesOf(cue)[0];
  for (let done = 0; done < sum[0].length;) {
    // Each pass of a loop is placed from the cue's start, so that rounding does not add up.
    const pass = Math.floor((played + done + 0.5) / passLength);
    const passStart = pass && Math.floor(pass * passLength + 0.5);
    const passEnd = Math.max(Math.round((pass + 1) * passLength) - played, done + 1);
    const length = Math.min(passEnd, sum[0].length) - done;
    const position = Math.round(offset * reader.sampleRate) + (played + done - passStart) * step;
    if (position >= reader.length && !cue.loopLength) return false;
    const samples = await resample(reader, position, step, length);
    const first = from + done;
    addAtLevel(partOf(sum, done), samples, at => levelAt(cue, (first + at) / SAMPLE_RATE, speech));
    done += length;
  }
  return true;
}

function addAtLevel(sum: Stereo, [left, right]: Stereo, levelOf: (at: number) => number): void {
  let next = levelOf(0);
  for (let start = 0; start < left.length; start += LEVEL_STEP) {
    const end = Math.min(start + LEVEL_STEP, left.length);
    const level = next;
    next = levelOf(end);
    const slope = (next - level) / (end - start);
    for (let at = start; at < end; at++) {
      const gain = level + slope * (at - start);
      sum[0][at]! += left[at]! * gain;
      sum[1][at]! += right[at]! * gain;
    }
  }
}
