// Recordings whose word times are known, and how far an alignment is from them.
import type {Sound} from '../align/acoustic/spectrum.js';
import type {Take} from '../align/take.js';
import type {Reply} from '../speech/provider.js';
import {readSamples} from '../speech/samples.js';

export const RATE = 16_000;
const PAUSES = [0.1, 0.6, 0, 0.3];

export interface Clip {
  text: string;
  sound: Sound;
  /** Of each word, in seconds. */
  starts: number[];
  end: number;
}

/** A provider's marks take in the silence at a line's end, which is cut off here. */
export function clipOf(text: string, {audio, marks}: Reply): Clip {
  const {rate, data} = readSamples(Buffer.from(audio))!;
  const samples = new Int16Array(Uint8Array.from(data).buffer);
  const last = samples.findLastIndex(sample => Math.abs(sample) > 600) / rate;
  const [starts, end] = [marks!.map(({start}) => start), Math.min(last, marks!.at(-1)!.end)];
  return {text, sound: {rate, samples}, starts, end};
}

/** One after another, after a second of silence. They must have one rate. */
export function joinClips(clips: Clip[]): {sound: Sound; clips: Clip[]} {
  const {rate} = clips[0]!.sound;
  let length = rate;
  const places = clips.map(({sound}, at) => {
    const place = length;
    length += sound.samples.length + Math.round(rate * PAUSES[at % PAUSES.length]!);
    return place;
  });
  const samples = new Int16Array(length + rate);
  return {
    sound: {rate, samples},
    clips: clips.map((clip, at) => {
      samples.set(clip.sound.samples, places[at]);
      const move = (time: number) => time + places[at]! / rate;
      return {...clip, starts: clip.starts.map(move), end: move(clip.end)};
    }),
  };
}

/** Chords, a tune and drums, 15 dB under the voice. */
export function withMusic({rate, samples}: Sound): Sound {
  let noise = 1;
  const loop = Float32Array.from({length: 8 * rate}, (_, at) => {
    const time = at / rate;
    const [beat, phase] = [Math.floor(time * 4), (time * 4) % 1];
    const root = [0, 5, 7, -3][Math.floor(time / 2)]!;
    const tune = [12 + [0, 4, 7, 12, 7, 4, 2][beat % 7]!, 1.5 * Math.exp(-3 * phase)];
    noise = (noise * 48_271) % (2 ** 31 - 1);
    let sum = (noise / 2 ** 30 - 1) * (beat % 4 === 2 ? 3 : 0.7) * Math.exp(-10 * phase);
    for (const [note, level] of [[-12, 1], [0, 0.5], [4, 0.5], [7, 0.5], tune] as [
      number,
      number,
    ][])
      for (let overtone = 1; overtone < 6; overtone++)
        sum +=
          (level / overtone) *
          Math.sin(2 * Math.PI * 220 * 2 ** ((root + note) / 12) * overtone * time);
    return sum;
  });
  const levelOf = (values: Int16Array | Float32Array) =>
    Math.sqrt((values as Float32Array).reduce((sum, value) => sum + value ** 2, 0) / values.length);
  const gain = (levelOf(samples.filter(Boolean)) / levelOf(loop)) * 10 ** (-15 / 20);
  return {
    rate,
    samples: samples.map((value, at) => 0.7 * (value + gain * loop[at % loop.length]!)),
  };
}

/** In seconds, for the lines that were found. `clips` has one for each. */
export function errorsOf(lines: Take['lines'], clips: Clip[]) {
  const timed = lines.flatMap((line, at) => ('start' in line ? {line, clip: clips[at]!} : []));
  const edges = timed.flatMap(({line, clip}) =>
    [line.start - clip.starts[0]!, line.end - clip.end].map(Math.abs),
  );
  const words = timed
    .filter(({line, clip}) => line.words.length === clip.starts.length)
    .flatMap(({line, clip}) =>
      line.words.map(([, start], at) => Math.abs(start - clip.starts[at]!)),
    )
    .sort((a, b) => a - b);
  return {
    missed: lines.length - timed.length,
    edges,
    worstEdge: Math.max(...edges),
    medianWord: words[words.length >> 1]!,
  };
}
