// A mix as a file, for another program to encode.
import {wavHeader} from '../../cache/wav.js';
import type {Cue} from '../../scene/cues.js';
import {limit, NO_CLIPPING} from './limiter.js';
import {mix} from './mixer.js';
import {createSoundOpener} from './sound-file.js';
import {SAMPLE_RATE} from './stereo.js';

/** `start` and `end` are seconds of the video. */
export async function mixToWav(cues: Cue[], start: number, end: number): Promise<Blob> {
  const from = Math.round(start * SAMPLE_RATE);
  const length = Math.round(end * SAMPLE_RATE) - from;
  const parts: Blob[] = [];
  const mixed = mix(cues, {from, length}, createSoundOpener());
  for await (const [left, right] of limit(mixed, NO_CLIPPING)) {
    const samples = new Int16Array(left.length * 2);
    for (let at = 0; at < samples.length; at++)
      samples[at] = Math.round((at % 2 ? right : left)[at >> 1]! * 0x7fff);
    // The browser may keep a blob on disk.
    parts.push(new Blob([samples]));
  }
  return new Blob([wavHeader(length * 4, SAMPLE_RATE, 2), ...parts], {type: 'audio/wav'});
}
