import {wavHeader} from '../../../runtime/cache/wav.js';
import type {Sound} from './spectrum.js';

export function wavOf({rate, samples}: Sound): Buffer {
  const data = Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
  return Buffer.concat([wavHeader(data.length, rate, 1), data]);
}
