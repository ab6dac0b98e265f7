// Frames as raw pixels, and how far two of them are apart.
import {execFileSync} from 'node:child_process';
import {streamsOf} from './decode.js';

export interface Picture {
  width: number;
  height: number;
  rgba: Buffer;
}

const BLOCK = 8;
const LUMA = [0.2126, 0.7152, 0.0722];

function decode(input: string[], width: number, height: number, bytes?: Buffer): Picture[] {
  const output = '-an -vsync 0 -sws_flags accurate_rnd+full_chroma_int -pix_fmt rgba -f rawvideo -';
  const pixels = execFileSync('ffmpeg', ['-v', 'error', ...input, ...output.split(' ')], {
    input: bytes,
    maxBuffer: 2 ** 30,
  });
  const size = width * height * 4;
  return Array.from({length: pixels.length / size}, (_, at) => ({
    width,
    height,
    rgba: pixels.subarray(at * size, (at + 1) * size),
  }));
}

/** The PNGs must all have one size. */
export function picturesOf(pngs: Buffer[]): Picture[] {
  const [width, height] = [pngs[0]!.readUInt32BE(16), pngs[0]!.readUInt32BE(20)];
  return decode('-f image2pipe -c:v png -i -'.split(' '), width, height, Buffer.concat(pngs));
}

export function picturesIn(video: string): Picture[] {
  const {width, height} = streamsOf(video)[0]!;
  return decode(['-i', video], width, height);
}

export function areEqual(a: Picture, b: Picture): boolean {
  return a.width === b.width && a.rgba.equals(b.rgba);
}

/**
 * The error in brightness of the worst block, from 0 to 255. A mean over the picture would hide one wrong word.
 * Colour is left out, since the browser's H.264 encoder may pass over a block in which only that changes.
 */
export function distance(a: Picture, b: Picture): number {
  if (a.width !== b.width || a.height !== b.height) return 255;
  let worst = 0;
  for (let top = 0; top < a.height; top += BLOCK)
    for (let left = 0; left < a.width; left += BLOCK)
      worst = Math.max(worst, blockDistance(a, b, left, top));
  return worst;
}

function blockDistance(a: Picture, b: Picture, left: number, top: number): number {
  let sum = 0;
  for (let y = top; y < Math.min(top + BLOCK, a.height); y++) {
    for (let x = left; x < Math.min(left + BLOCK, a.width); x++) {
      const at = (y * a.width + x) * 4;
      let luma = 0;
      for (let channel = 0; channel < 3; channel++)
        luma += (a.rgba[at + channel]! - b.rgba[at + channel]!) * LUMA[channel]!;
      sum += Math.abs(luma);
    }
  }
  return sum / BLOCK ** 2;
}

/** Runs of frames such as `3-7` that differ, or that one side lacks. With no tolerance, any bit counts. */
export function wrongFrames(actual: Picture[], wanted: Picture[], tolerance = 0): string[] {
  const runs: [number, number][] = [];
  for (let at = 0; at < Math.max(actual.length, wanted.length); at++) {
    const [a, b] = [actual[at], wanted[at]];
    if (a && b && (areEqual(a, b) || (tolerance > 0 && distance(a, b) <= tolerance))) continue;
    if (runs.at(-1)?.[1] === at - 1) runs.at(-1)![1] = at;
    else runs.push([at, at]);
  }
  return runs.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
}
