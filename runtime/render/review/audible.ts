// When a sound file can be heard.
import {createSoundOpener} from '../sound/sound-file.js';
import type {Span} from './types.js';

/** A root mean square of −46 dB, which is above the noise of a quiet room. */
const QUIETEST = 0.005;
const WINDOWS_PER_SECOND = 20;

/** In seconds. */
export async function audibleSpansOf(url: string, onChunk: () => void): Promise<Span[]> {
  const file = await createSoundOpener()(url);
  const size = file.sampleRate / WINDOWS_PER_SECOND;
  const energies: number[] = [];
  try {
    for await (const {start, samples} of file.chunksFrom(0)) {
      const [left, right] = samples;
      for (let at = Math.max(0, -start); at < left.length; at++) {
        const window = Math.floor((start + at) / size);
        energies[window] = (energies[window] ?? 0) + Math.max(left[at]! ** 2, right[at]! ** 2);
      }
      onChunk();
    }
  } finally {
    file.close();
  }
  const spans: Span[] = [];
  energies.forEach((energy, window) => {
    if (energy / size < QUIETEST ** 2) return;
    const [from, to] = [window / WINDOWS_PER_SECOND, (window + 1) / WINDOWS_PER_SECOND];
    if (spans.at(-1)?.to === from) spans.at(-1)!.to = to;
    else spans.push({from, to});
  });
  return spans;
}
