// Makes H.264 streams with x264, and reads them back with FFmpeg's decoder.
import {spawnSync} from 'node:child_process';
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {EncodedPacketSink, FilePathSource, Input, MP4} from 'mediabunny';
import {expect} from 'vitest';
import {sequenceEndIn, unitsOf} from '../../runtime/render/encode/h264-syntax.js';
import {tempFolder} from './temp-folder.js';

export interface H264Stream {
  /** An `avcC` box. */
  description: Uint8Array;
  frames: Uint8Array[];
}

function ffmpeg(...args: string[]): {stdout: string; stderr: string} {
  const run = spawnSync('ffmpeg', args, {encoding: 'utf8', maxBuffer: 2 ** 28});
  expect(run.status, run.stderr).toBe(0);
  return run;
}

/** Of a moving test card. `size` is as `64x48`, and `params` as for `-x264-params`. */
export async function x264Stream(size: string, count: number, params: string): Promise<H264Stream> {
  const file = join(tempFolder(), 'x264.mp4');
  const args = `-f lavfi -i testsrc2=${size},hue=h=n*40 -frames:v ${count} -c:v libx264 -x264-params ${params}`;
  ffmpeg(...args.split(' '), file);
  const input = new Input({source: new FilePathSource(file), formats: [MP4]});
  const track = (await input.getPrimaryVideoTrack())!;
  const frames = [];
  for await (const {data} of new EncodedPacketSink(track).packets()) frames.push(data);
  const description = (await track.getDecoderConfig())!.description as Uint8Array;
  input.dispose();
  return {description, frames};
}

/** Gives the path of a file with start codes. */
export function writeStream({description, frames}: H264Stream): string {
  const end = sequenceEndIn(description);
  const pictureSet = description.subarray(end + 3, end + 3 + description[end + 2]!);
  const units = [description.subarray(8, end), pictureSet, ...frames.flatMap(unitsOf)];
  const file = join(tempFolder(), 'stream.h264');
  writeFileSync(file, Buffer.concat(units.flatMap(unit => [Uint8Array.of(0, 0, 0, 1), unit])));
  return file;
}

/** The hash of each picture. Any complaint of the decoder fails the test. */
export function decodedHashes(file: string): string[] {
  const strict = '-v warning -xerror -threads 1 -err_detect explode+bitstream+buffer+aggressive';
  const output = '-f framemd5 -';
  const {stdout, stderr} = ffmpeg(...strict.split(' '), '-i', file, ...output.split(' '));
  expect(stderr).toBe('');
  return stdout.match(/\b[\da-f]{32}$/gm) ?? [];
}

/** Gives every value that a field has in the file's headers, in order. */
export function headersOf(file: string): (field: string) => number[] {
  const {stderr} = ffmpeg('-i', file, ...'-c copy -bsf:v trace_headers -f null -'.split(' '));
  return field =>
    Array.from(stderr.matchAll(new RegExp(` ${field} +[01]+ = (\\d+)`, 'g')), match => +match[1]!);
}
