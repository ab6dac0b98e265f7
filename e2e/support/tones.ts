// Pure tones, each of which can be found again in a mix by its pitch.
import type {DemoRoute} from '../../playground/demo-host/server.js';
import {SAMPLE_RATE} from './decode.js';

export const TONE_LEVEL = 0.4;

/** Serves a 16-bit mono WAV. `hertz` should be a multiple of 500. */
export function toneRoute(hertz: number, seconds: number): DemoRoute {
  const length = seconds * SAMPLE_RATE;
  const wav = Buffer.alloc(44 + length * 2);
  wav.write('RIFF....WAVEfmt ....................data');
  const fields = {4: wav.length - 8, 16: 16, 20: 0x10001, 24: SAMPLE_RATE, 28: SAMPLE_RATE * 2};
  for (const [at, value] of Object.entries({...fields, 32: 0x100002, 40: length * 2}))
    wav.writeUInt32LE(value, Number(at));
  for (let index = 0; index < length; index++) {
    const value = TONE_LEVEL * Math.sin((2 * Math.PI * hertz * index) / SAMPLE_RATE);
    wav.writeInt16LE(Math.round(value * 32_767), 44 + index * 2);
  }
  return (_, response) => response.setHeader('content-type', 'audio/wav').end(wav);
}

/** When a pitch is heard, in seconds to the nearest 2 ms, and its usual level meanwhile. */
export function findTone(
  samples: Float32Array,
  hertz: number,
): {start: number; end: number; level: number} {
  const window = SAMPLE_RATE / 500;
  const levels = Array.from({length: Math.floor(samples.length / window)}, (_, step) => {
    let [real, imaginary] = [0, 0];
    for (const [index, value] of samples.subarray(step * window, (step + 1) * window).entries()) {
      real += value * Math.cos((2 * Math.PI * hertz * index) / SAMPLE_RATE);
      imaginary += value * Math.sin((2 * Math.PI * hertz * index) / SAMPLE_RATE);
    }
    return (2 * Math.hypot(real, imaginary)) / window;
  });
  const isHeard = (level: number): boolean => level > TONE_LEVEL / 4;
  const heard = levels.filter(isHeard).sort((a, b) => a - b);
  return {
    start: levels.findIndex(isHeard) / 500,
    end: (levels.findLastIndex(isHeard) + 1) / 500,
    level: heard[heard.length >> 1] ?? 0,
  };
}
