// One sound out of stretches of others: the edits of a movie, or files that were joined.
import {resample} from './resample.js';
import {SoundReader, type SoundFile} from './sound-reader.js';

/** Times are in seconds. */
export interface Splice {
  file: SoundFile;
  start: number;
  duration: number;
  /** Where in `file` it begins. */
  from: number;
  rate: number;
}

/** `splices` are in order. It has the highest of their sample rates. */
export function spliced(splices: Splice[], close: () => void): SoundFile {
  const sampleRate = Math.max(...splices.map(({file}) => file.sampleRate));
  return {
    sampleRate,
    close,
    async *chunksFrom(first) {
      for (const {file, start, duration, from, rate} of splices) {
        if (rate <= 0) continue;
        const [begin, end] = [start, start + duration].map(time => Math.round(time * sampleRate));
        const step = (rate * file.sampleRate) / sampleRate;
        const reader = new SoundReader({...file, close: () => undefined});
        try {
          for (let at = Math.max(first, begin!); at < end!; at += sampleRate) {
            const position = Math.round(from * file.sampleRate) + (at - begin!) * step;
            const length = Math.min(sampleRate, end! - at);
            yield {start: at, samples: await resample(reader, position, step, length)};
          }
        } finally {
          await reader.close();
        }
      }
    },
  };
}
