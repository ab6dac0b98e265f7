// Whisper may stop after a pause or a change of speaker, well before the end of what it was given.
import type {Sound} from '../align/acoustic/spectrum.js';
import type {Cue} from '../align/timed-lines.js';

// Seconds. Its times are not exact, so a shorter rest may be the end of the last word.
const SHORTEST_REST = 1;
// Of the whole piece's peak. It makes up words for anything softer than a voice.
const SOFTEST_VOICE = 0.25;

/** Gives `recognize` the rest of the sound again, as long as a voice goes on in it. */
export async function recognizeToTheEnd(
  {rate, samples}: Sound,
  recognize: (sound: Sound) => Promise<Cue[]>,
): Promise<Cue[]> {
  const peakFrom = (seconds: number): number =>
    samples
      .subarray(Math.round(seconds * rate))
      .reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
  const cues: Cue[] = [];
  for (let from = 0; ;) {
    const heard = await recognize({rate, samples: samples.subarray(Math.round(from * rate))});
    cues.push(...heard.map(cue => ({...cue, start: from + cue.start, end: from + cue.end})));
    const reached = heard.at(-1)?.end ?? 0;
    from += reached;
    if (reached <= 0 || peakFrom(from + SHORTEST_REST) <= SOFTEST_VOICE * peakFrom(0)) return cues;
  }
}
