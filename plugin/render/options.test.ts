import * as v from 'valibot';
import {expect, test} from 'vitest';
import {parseOptions} from '../validation.js';
import {renderSchema, stillSchema, withOutput, withStillOutput} from './options.js';

test.each([
  [{format: 'wav', transparent: true}, 'WAV holds no picture. Leave --transparent out'],
  [{format: 'mp3', motionBlur: 8}, 'MP3 holds no picture. Leave --motion-blur out'],
  [{format: 'm4a', encoder: 'ffmpeg'}, 'makes only mp4, webm and mov'],
  [{format: 'mov', encoder: 'webcodecs'}, 'mov needs FFmpeg'],
  [{format: 'mov', tracks: true}, '--tracks makes only mp4 and webm'],
  [{size: '1080'}, 'as in 1080x1920'],
  [{size: ['1x1', '0x9']}, 'as in 1080x1920'],
  [{size: '20000x9'}, 'up to 16384'],
  [{motionBlur: 2.5}, 'from 1 to 64'],
])('render refuses %j', (options, message) => {
  expect(() => withOutput(parseOptions('render()', renderSchema, options))).toThrow(message);
});

test.each([
  [{}, 'either --at'],
  [{at: 1, sheet: true}, 'not both'],
  [{at: -1}, 'seconds from 0'],
  [{at: []}, 'seconds from 0'],
  [{at: 1, out: 'a.JPG', transparent: true}, 'A JPEG has no transparency'],
  [{at: 1, format: 'webp'}, 'png, jpeg'],
])('still refuses %j', (options, message) => {
  expect(() => withStillOutput(parseOptions('still()', stillSchema, options))).toThrow(message);
});

test('a size may be written in several ways, and counts once', () => {
  expect(v.parse(renderSchema, {size: '9X16, 9 × 16,1x1'}).size).toEqual(['9x16', '1x1']);
});
