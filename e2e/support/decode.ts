// Reads rendered files with FFmpeg, which shares no code with what wrote them.
import {expect} from '@playwright/test';
import {execFileSync, spawnSync} from 'node:child_process';
import {readFileSync} from 'node:fs';
import type {Point} from './pixels.js';

export const SAMPLE_RATE = 48_000;

export interface Stream {
  codec_name: string;
  width: number;
  height: number;
  duration: string;
}

export interface Frame {
  width: number;
  height: number;
  rgb: Buffer;
}

function tool(name: 'ffmpeg' | 'ffprobe', file: string, args: string): Buffer {
  return execFileSync(name, ['-v', 'error', '-i', file, ...args.split(' ')], {maxBuffer: 2 ** 28});
}

export function streamsOf(file: string): Stream[] {
  return JSON.parse(tool('ffprobe', file, '-show_streams -of json').toString()).streams;
}

interface Tagged {
  tags?: Record<string, string>;
}

/** Matroska writes the names of tags in capitals, and these have none. */
export function probe(file: string) {
  const flags = '-show_streams -show_format -show_chapters -of json';
  const {streams, format, chapters} = JSON.parse(tool('ffprobe', file, flags).toString());
  const tagsOf = ({tags = {}}: Tagged): Record<string, string> =>
    Object.fromEntries(Object.entries(tags).map(([name, text]) => [name.toLowerCase(), text]));
  return {
    tags: tagsOf(format),
    seconds: Number(format.duration),
    streams: (streams as (Tagged & Record<string, string>)[])
      // FFmpeg lists an MP4's chapters as a stream too.
      .filter(({codec_type}) => codec_type !== 'data')
      .map(stream => `${stream.codec_name} ${tagsOf(stream).language ?? 'und'}`),
    chapters: (chapters as (Tagged & {start_time: string})[]).map(chapter => [
      Number(chapter.start_time),
      tagsOf(chapter).title,
    ]),
  };
}

/** One of a file's subtitle tracks, as SubRip. */
export function subtitlesOf(file: string, track: number): string {
  return tool('ffmpeg', file, `-map 0:s:${track} -f srt -`).toString();
}

/** Four bytes a pixel, of every frame. */
export function rgbaOf(file: string): Buffer {
  return tool('ffmpeg', file, '-an -vsync 0 -pix_fmt rgba -f rawvideo -');
}

export function framesOf(file: string): Frame[] {
  const {width, height} = streamsOf(file)[0]!;
  const bytes = tool(
    'ffmpeg',
    file,
    '-an -vsync 0 -sws_flags accurate_rnd+full_chroma_int -pix_fmt rgb24 -f rawvideo -',
  );
  const size = width * height * 3;
  return Array.from({length: bytes.length / size}, (_, index) => ({
    width,
    height,
    rgb: bytes.subarray(index * size, (index + 1) * size),
  }));
}

/** Each frame's time and size, in the order in which they are shown. FFmpeg must have no complaint about any. */
export function packetsOf(file: string): {time: number; size: number; isKey: boolean}[] {
  const {stderr} = spawnSync('ffmpeg', [
    '-v',
    'error',
    '-err_detect',
    'explode',
    '-i',
    file,
    '-f',
    'null',
    '-',
  ]);
  expect(String(stderr)).toBe('');
  const {packets} = JSON.parse(
    tool('ffprobe', file, '-select_streams v -show_packets -of json').toString(),
  );
  return (packets as Record<string, string>[])
    .map(({pts_time, size, flags}) => ({
      time: Number(pts_time),
      size: Number(size),
      isKey: flags!.includes('K'),
    }))
    .sort((a, b) => a.time - b.time);
}

/** The left channel. */
export function samplesOf(file: string, track = 0): Float32Array {
  const flags = `-map 0:a:${track} -af pan=mono|c0=c0 -ar ${SAMPLE_RATE} -f f32le -`;
  const bytes = tool('ffmpeg', file, flags);
  return new Float32Array(new Uint8Array(bytes).buffer);
}

/** The types of an MP4's top-level boxes, in order. */
export function boxesOf(file: string): string[] {
  const bytes = readFileSync(file);
  const types = [];
  for (let at = 0; at < bytes.length;) {
    types.push(bytes.toString('latin1', at + 4, at + 8));
    const size = bytes.readUInt32BE(at);
    at += size === 1 ? Number(bytes.readBigUInt64BE(at + 8)) : size || bytes.length;
  }
  return types;
}

/** Close enough for lossy video, and too close for a wrong colour matrix or range. */
export function expectPixel(
  {width, height, rgb}: Frame,
  [x, y]: Point,
  color: string,
  tolerance = 7,
): void {
  const at = (((height >> 1) + y) * width + (width >> 1) + x) * 3;
  const actual = rgb.subarray(at, at + 3);
  const errors = [...Buffer.from(color.slice(1), 'hex')].map((value, channel) =>
    Math.abs(value - actual[channel]!),
  );
  expect(Math.max(...errors), `#${actual.toString('hex')} for ${color}`).toBeLessThanOrEqual(
    tolerance,
  );
}
