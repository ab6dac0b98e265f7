import {spawnSync} from 'node:child_process';
import {readdirSync} from 'node:fs';
import {join} from 'node:path';
// It comes with Motion Canvas's exporter, which many projects have.
import {path as installed} from '@ffmpeg-installer/ffmpeg';
import * as mediabunny from 'mediabunny';
import {afterEach, expect, test, vi} from 'vitest';
import {PatchWriter, rawFrameOf} from '../../../runtime/render/encode/frame-patch.js';
import type {FrameBatch, Packet} from '../../../runtime/render/packets.js';
import {decodedHashes, headersOf} from '../../testing/h264.js';
import {tempFolder} from '../../testing/temp-folder.js';
import type {FfmpegSettings} from './ffmpeg-arguments.js';
import {FfmpegEncoder, findFfmpeg} from './ffmpeg-encoder.js';

// Set FFMPEG_PATH to try another version.
const ffmpeg = process.env.FFMPEG_PATH ?? 'ffmpeg';
const [width, height] = [96, 64];
const defaults: FfmpegSettings = {format: 'mp4', quality: 'high', width, height, fps: 30};
const levelOf = (frame: number) => 20 + frame * 5;

afterEach(() => void vi.unstubAllEnvs());

/** Gives a function that paints from a row down, as one more frame, or else repeats the frame. */
function createPainter(): (top?: number, levels?: number[]) => FrameBatch {
  const frame = rawFrameOf(width, height);
  const patches = new PatchWriter(frame);
  return (top = 0, levels = []) => {
    let plane = 0;
    for (const [index, level] of levels.entries()) {
      const perRow = index ? width / 4 : width;
      frame.fill(level, plane + top * perRow, (plane += height * perRow));
    }
    patches.add();
    return {data: patches.take()};
  };
}

/** A still picture, over whose lower half each frame's number is painted as a level. */
async function encodeSegment(settings: FfmpegSettings, start: number, length: number) {
  const folder = tempFolder();
  const encoder = new FfmpegEncoder(ffmpeg, settings, join(folder, 'scratch'));
  const paint = createPainter();
  await encoder.add(paint(0, [levelOf(start), 100, 150]));
  for (let frame = start + 1; frame < start + length; frame++)
    await encoder.add(paint(32, [levelOf(frame), 160, 90]));
  const packets: Packet[] = [];
  const config = await encoder.finish(packet => packets.push(packet));
  expect(readdirSync(folder)).toEqual([]);
  return {start, packets, config};
}

async function joinSegments(
  {format, fps}: FfmpegSettings,
  segments: Awaited<ReturnType<typeof encodeSegment>>[],
) {
  const file = join(tempFolder(), `joined.${format}`);
  const source = new mediabunny.EncodedVideoPacketSource(format === 'mp4' ? 'avc' : 'vp9');
  const output = new mediabunny.Output({
    format: format === 'mp4' ? new mediabunny.Mp4OutputFormat() : new mediabunny.WebMOutputFormat(),
    target: new mediabunny.FilePathTarget(file),
  });
  output.addVideoTrack(source, {frameRate: fps});
  await output.start();
  for (const {start, packets, config} of segments) {
    const description = config.description ? Buffer.from(config.description, 'base64') : undefined;
    for (const {data, isKey, time} of packets) {
      const type = isKey ? 'key' : 'delta';
      const packet = new mediabunny.EncodedPacket(data, type, (start + time) / fps, 1 / fps);
      await source.add(packet, {decoderConfig: {...config, description}});
    }
  }
  await output.finalize();
  return file;
}

test.each([
  ['mp4', 30, [20, 1, 19]],
  ['mp4', 29.97, [1, 37, 2]],
  ['mp4', 24000 / 1001, [19, 20, 1]],
  ['webm', 29.97, [20, 1, 19]],
] as const)('%s segments at %d fps join into one even stream', async (format, fps, [a, b, c]) => {
  const settings = {...defaults, format, fps};
  const segments = await Promise.all([
    encodeSegment(settings, 0, a),
    encodeSegment(settings, a, b),
    encodeSegment(settings, a + b, c),
  ]);
  for (const {packets, config} of segments) {
    expect(config).toEqual(segments[0].config);
    expect(packets[0]).toMatchObject({isKey: true, time: 0});
    expect(packets.map(({time}) => time).sort((x, y) => x - y)).toEqual([...packets.keys()]);
  }

  const file = await joinSegments(settings, segments);
  const args = ['-copyts', '-i', file, ...'-vsync 0 -vf showinfo -f rawvideo -'.split(' ')];
  const {stdout, stderr} = spawnSync(ffmpeg, args);
  expect(String(stderr)).toContain('yuv420p(tv, bt709');
  const times = String(stderr).match(/(?<=pts_time:)\S+/g)!;
  expect(times).toHaveLength(a + b + c);
  for (const [frame, time] of times.entries()) {
    expect(Math.abs(Number(time) - frame / fps), `time of frame ${frame}`).toBeLessThan(0.001);
    const picture = stdout.subarray(frame * width * height * 1.5);
    const {start} = segments.findLast(({start}) => start <= frame)!;
    // The first and last samples of Y and of V.
    const places = [0, width * height - 1, width * height * 1.25, width * height * 1.5 - 1];
    const levels = [levelOf(start), levelOf(frame), 150, frame === start ? 150 : 90];
    for (const [at, place] of places.entries())
      expect(Math.abs(picture[place]! - levels[at]!), `frame ${frame}`).toBeLessThanOrEqual(2);
  }
});

test('repeated frames are kept from x264, and decode to the frame before', async () => {
  const encoder = new FfmpegEncoder(ffmpeg, defaults, join(tempFolder(), 'scratch'));
  const paint = createPainter();
  const shown = [0, 0, 0, 1, 2, ...Array(20).fill(3), 4, 4];
  for (const [frame, picture] of shown.entries())
    await encoder.add(
      picture === shown[frame - 1] ? paint() : paint(0, [levelOf(picture), 90, 160]),
    );
  const packets: Packet[] = [];
  const config = await encoder.finish(packet => packets.push(packet));

  expect(packets.map(({time}) => time)).toEqual([...shown.keys()]);
  // Ours are the slices with no deblocking.
  const file = await joinSegments(defaults, [{start: 0, packets, config}]);
  expect(headersOf(file)('disable_deblocking_filter_idc').filter(Boolean)).toHaveLength(22);
  const hashes = decodedHashes(file);
  expect(hashes.map(hash => [...new Set(hashes)].indexOf(hash))).toEqual(shown);
});

test.each([
  ['cannot write its file', ffmpeg, /FFmpeg failed: .*No such file or directory/],
  ['is gone', join(import.meta.dirname, 'no-ffmpeg'), /FFmpeg failed: .*ENOENT/],
])('says why when FFmpeg %s', async (_, path, message) => {
  const encoder = new FfmpegEncoder(path, defaults, join(tempFolder(), 'missing', 'scratch'));
  await encoder.add(createPainter()(0, [16, 128, 128]));
  await expect(encoder.finish(() => {})).rejects.toThrow(message);
});

test('abort stops FFmpeg and removes its file', async () => {
  const folder = tempFolder();
  const encoder = new FfmpegEncoder(ffmpeg, defaults, join(folder, 'scratch'));
  const paint = createPainter();
  for (let frame = 0; !readdirSync(folder).length; frame++)
    await encoder.add(paint(0, [frame % 200, 128, 128]));
  encoder.abort();
  await expect.poll(() => readdirSync(folder), {timeout: 10_000}).toEqual([]);
  await expect(encoder.finish(() => {})).rejects.toMatchObject({code: 'ERR_ABORTED'});
});

test("finds the project's FFmpeg when PATH has none", async () => {
  vi.stubEnv('FFMPEG_PATH', '').stubEnv('PATH', tempFolder());
  expect(await findFfmpeg('webm')).toEqual({path: installed, version: expect.stringMatching(/\d/)});
});

test('a wrong FFMPEG_PATH is not passed over', async () => {
  vi.stubEnv('FFMPEG_PATH', process.execPath);
  await expect(findFfmpeg('mp4')).rejects.toMatchObject({
    code: 'ERR_INVALID_OPTION',
    message: expect.stringContaining('does not run as FFmpeg'),
  });
});
