import {expect, test} from 'vitest';
import {H264Repeater} from '../../../runtime/render/encode/h264-repeater.js';
import {
  decodedHashes,
  headersOf,
  writeStream,
  x264Stream,
  type H264Stream,
} from '../../testing/h264.js';

// What Chromium 156's OpenH264 makes of a square that moves across 50 by 18 pixels.
const OPEN_H264: H264Stream = {
  description: Buffer.from(
    '01640c0affe1001367640c0aac191a845622226a0202020f08846a01000468ce3c80fdf8f800',
    'hex',
  ),
  frames: [
    'AAAARGW4AAQAAH+PAIBhhPgOCISxM/gA17JGNGU9XsrInJ+H/+HoHAEAQPQf/D/4ekACAIHsvvFb94//4egBI2HVZyZ9fN/4',
    'AAAADmHgAEAAvkfg5//X4Ejc',
    'AAAADGHgAIABPkfE/BzngA==',
    'AAAADGHgAMABvkfE/Bz/NA==',
  ].map(frame => Buffer.from(frame, 'base64')),
};
const PLAIN = 'cabac=0:ref=1:bframes=0:weightp=0:scenecut=0';

/** Repeats each frame as often as `repeatsOf` says, and checks every picture. Gives the file. */
function expectRepeats(stream: H264Stream, repeatsOf: (frame: number) => number): string {
  const originals = decodedHashes(writeStream(stream));
  expect(new Set(originals).size).toBe(stream.frames.length);
  const repeater = H264Repeater.for(stream.description)!;
  const frames = stream.frames.flatMap((frame, index) => [
    repeater.renumber(frame),
    ...Array.from({length: repeatsOf(index)}, () => repeater.repeat()),
  ]);
  const file = writeStream({...stream, frames});
  expect(decodedHashes(file)).toEqual(
    originals.flatMap((hash, index) => Array(1 + repeatsOf(index)).fill(hash)),
  );
  return file;
}

test("repeats among OpenH264's frames decode to exactly the frame before", () => {
  const header = headersOf(expectRepeats(OPEN_H264, frame => [2, 0, 3, 1][frame]!));
  // The decoder passes over a gap in these without a word.
  expect(header('frame_num')).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  expect(header('pic_order_cnt_lsb')).toEqual([0, 2, 4, 6, 8, 10, 12, 14, 16, 18]);
});

test("OpenH264's frames still decode once its counters of 15 and 16 bits have wrapped", () => {
  expectRepeats(OPEN_H264, frame => (frame === 1 ? 2 ** 15 : 1));
});

test.each([
  ['64x48', PLAIN],
  ['322x182', `${PLAIN}:slices=3`],
  ['18x34', `${PLAIN}:8x8dct=0:no-deblock=1`],
  ['16x16', `${PLAIN}:cabac=1`],
  ['50x34', `${PLAIN}:cabac=1:qp=40`],
  ['322x182', `${PLAIN}:cabac=1:slices=3`],
  ['1920x1080', `${PLAIN}:cabac=1:subme=1`],
])(
  'repeats at %s with %s wrap a short counter, which restarts at a key frame',
  async (size, params) => {
    const stream = await x264Stream(size, 8, `${params}:keyint=5:min-keyint=5`);
    const header = headersOf(expectRepeats(stream, () => 4));
    const starts = header('first_mb_in_slice');
    expect(header('frame_num').filter((_, slice) => starts[slice] === 0)).toEqual(
      Array.from({length: 40}, (_, frame) => (frame % 25) % 16),
    );
  },
);

test.each(['ref=2', 'weightp=2', 'bframes=2', 'interlaced=1'])(
  'a stream with %s gets no repeats',
  async param => {
    const {description} = await x264Stream('64x64', 1, `${PLAIN}:${param}`);
    expect(H264Repeater.for(description)).toBeUndefined();
  },
);
