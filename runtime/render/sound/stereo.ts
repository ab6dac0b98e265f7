export const SAMPLE_RATE = 48_000;

export type Stereo = [left: Float32Array<ArrayBuffer>, right: Float32Array<ArrayBuffer>];

/** A sound of any length, one stretch after the other. */
export type Stretches = AsyncIterable<Stereo> | Iterable<Stereo>;

export function silence(length: number): Stereo {
  return [new Float32Array(length), new Float32Array(length)];
}

/** Shares the samples. */
export function partOf([left, right]: Stereo, from: number, to?: number): Stereo {
  return [left.subarray(from, to), right.subarray(from, to)];
}

export function copyInto(target: Stereo, source: Stereo, at: number): void {
  target[0].set(source[0], at);
  target[1].set(source[1], at);
}

export function joined(first: Stereo, second: Stereo): Stereo {
  const both = silence(first[0].length + second[0].length);
  copyInto(both, first, 0);
  copyInto(both, second, first[0].length);
  return both;
}

export function fromDecibels(decibels: number): number {
  return 10 ** (decibels / 20);
}

/** How many samples last as long as these frames. A file's header must count as the mix does. */
export function samplesIn(frames: number, fps: number): number {
  return Math.round((frames * SAMPLE_RATE) / fps);
}
