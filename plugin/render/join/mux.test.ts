import {closeSync, openSync, writeSync} from 'node:fs';
import {join} from 'node:path';
import {expect, test} from 'vitest';
import {typeOf, unitsOf} from '../../../runtime/render/encode/h264-syntax.js';
import {
  decodedHashes,
  headersOf,
  writeStream,
  x264Stream,
  type H264Stream,
} from '../../testing/h264.js';
import {tempFolder} from '../../testing/temp-folder.js';
import {mux} from './mux.js';

async function joinStreams(
  streams: H264Stream[],
  format = {width: 64, height: 64, fps: 30},
  onPacket = () => {},
): Promise<string> {
  const frames = streams.flatMap(({frames}) => frames);
  const segments = streams.map(({description, frames}) => {
    const config = {
      codec: 'avc1.640028',
      codedWidth: format.width,
      codedHeight: format.height,
      description: Buffer.from(description).toString('base64'),
    };
    return {config, packets: frames.length};
  });
  async function* packets() {
    for (const [time, data] of frames.entries()) {
      yield {data, time, isKey: unitsOf(data).some(unit => typeOf(unit) === 5)};
      onPacket();
    }
  }
  const path = join(tempFolder(), 'joined.mp4');
  const file = openSync(path, 'w');
  const write = (at: number, bytes: Uint8Array) => writeSync(file, bytes, 0, bytes.length, at);
  const nothingElse = {sounds: [], subtitles: [], details: {chapters: []}};
  const joining = {...format, format: 'mp4', frames: frames.length, segments, ...nothingElse};
  await mux(packets(), joining as never, {write} as never).finally(() => closeSync(file));
  return path;
}

test.each(['cabac=1', 'cabac=0', 'cabac=1:slices=2', 'interlaced=1', 'cqm=jvt'])(
  'key frames in a row get different ids, and the same pictures, with %s',
  async params => {
    const make = (count: number) => x264Stream('64x64', count, `stitchable=1:bframes=0:${params}`);
    const [single, longer] = await Promise.all([make(1), make(3)]);
    const streams = [single, single, single, longer, single, longer];
    const file = await joinStreams(streams);

    const slices = params.includes('slices') ? 2 : 1;
    expect(headersOf(file)('idr_pic_id')).toEqual(
      [0, 15, 0, 15, 0, 15].flatMap(id => Array(slices).fill(id)),
    );
    const [one, three] = [single, longer].map(stream => decodedHashes(writeStream(stream)));
    expect(decodedHashes(file)).toEqual(streams.flatMap(s => (s === single ? one : three)));
  },
);

test('an id other than 0 is changed too, and ids that differ are left', async () => {
  const stream = await x264Stream('64x64', 2, 'keyint=1');
  const second = {...stream, frames: stream.frames.slice(1)};
  const file = await joinStreams([stream, second, second, stream]);

  expect(headersOf(file)('idr_pic_id')).toEqual([0, 1, 2, 1, 0, 1]);
  const [a, b] = decodedHashes(writeStream(stream));
  expect(decodedHashes(file)).toEqual([a, b, b, b, a, b]);
});

test.each([
  [120, 60],
  [30, 52],
])('4K at %d fps, from an encoder that claims level 5.2, has level %d', async (fps, level) => {
  const stream = await x264Stream('3840x2160', 1, 'level=5.2:subme=0:ref=1:bframes=0');
  const file = await joinStreams([stream], {width: 3840, height: 2160, fps});
  expect(new Set(headersOf(file)('level_idc'))).toEqual(new Set([level]));
  expect(decodedHashes(file)).toHaveLength(1);
});

test('a segment from another encoder is refused before any of it is muxed', async () => {
  const streams = await Promise.all(
    ['cabac=1', 'cabac=0'].map(params => x264Stream('64x64', 3, `bframes=0:${params}`)),
  );
  let muxed = 0;
  await expect(joinStreams(streams, undefined, () => void muxed++)).rejects.toMatchObject({
    reason: 'encoder',
    message: expect.stringContaining('different encoders'),
  });
  expect(muxed).toBe(0);
});
