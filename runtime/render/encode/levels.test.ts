import {spawnSync} from 'node:child_process';
import {expect, test} from 'vitest';
import {avcLevel, vp9Level} from './levels.js';

test.each([
  [176, 144, 15, 10],
  [352, 288, 7, 11],
  [352, 288, 15, 12],
  [352, 288, 30, 13],
  [352, 576, 25, 21],
  [720, 576, 12, 22],
  [720, 576, 25, 30],
  [1280, 720, 30, 31],
  [1280, 720, 60, 32],
  [1920, 1080, 30, 40],
  [1920, 1080, 60, 42],
  [2560, 1440, 30, 50],
  [4320, 128, 30, 50],
  [3840, 2160, 30, 51],
  [3840, 2160, 60, 52],
  [3840, 2160, 120, 60],
  [3840, 2160, 240, 61],
  [3840, 2160, 300, 62],
])('%d×%d at %d fps needs level %d of H.264, as x264 finds too', (width, height, fps, level) => {
  expect(avcLevel({width, height, fps})).toBe(level);
  const args = `-f lavfi -i color=s=${width}x${height}:r=${fps} -frames:v 1 -c:v libx264 -preset ultrafast -f null -`;
  const log = String(spawnSync('ffmpeg', args.split(' ')).stderr);
  expect(Math.round(Number(/, level ([\d.]+)/.exec(log)![1]) * 10)).toBe(level);
});

test('a high bit rate needs a higher level', () => {
  expect(avcLevel({width: 1920, height: 1080, fps: 30, bitrate: 25e6})).toBe(41);
});

test.each([
  [3840, 2160, 60, 51],
  [3840, 2160, 120, 52],
  [7680, 4320, 30, 60],
])('%d×%d at %d fps needs level %d of VP9', (width, height, fps, level) => {
  expect(vp9Level({width, height, fps})).toBe(level);
});
