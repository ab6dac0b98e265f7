// A stretch of a sound file as speech tools want it: one channel of 16-bit samples.
import type {VoiceTask} from '../protocol.js';
import {resample} from './resample.js';
import {createSoundOpener} from './sound-file.js';
import {SoundReader} from './sound-reader.js';

const open = createSoundOpener();
let current: {url: string; reader: SoundReader} | undefined;

/** In base64. Shorter than was asked for where the file ends. */
export async function decodeVoice({url, rate, from, length}: VoiceTask): Promise<string> {
  if (current?.url !== url) current = {url, reader: new SoundReader(await open(url))};
  const {reader} = current;
  const step = reader.sampleRate / rate;
  const samples = new Int16Array(length);
  let done = 0;
  for (; done < length && (from + done) * step < reader.length; done += rate) {
    const [left, right] = await resample(
      reader,
      (from + done) * step,
      step,
      Math.min(rate, length - done),
    );
    for (let at = 0; at < left.length; at++)
      samples[done + at] = Math.max(-1, Math.min(1, (left[at]! + right[at]!) / 2)) * 32767;
  }
  const count = Math.max(0, Math.min(length, Math.floor(reader.length / step) - from));
  // A read past the end takes that place for the end.
  if (!count) await reader.close().then(() => (current = undefined));
  const bytes = new Uint8Array(samples.buffer, 0, 2 * count);
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode.apply(null, bytes.subarray(at, at + 8192) as unknown as number[]);
  return btoa(text);
}
