import {createHash} from 'node:crypto';
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {sha256Hex} from './sha256.js';

test("agrees with Node's on any text and at every padding length", () => {
  const sized = Array.from({length: 200}, (_, length) => new Uint8Array(length).fill(length));
  const random = fc.sample(
    fc.oneof(fc.string({unit: 'binary'}), fc.uint8Array({maxLength: 5000, size: 'max'})),
    {seed: 1, numRuns: 200},
  );
  for (const data of [...sized, ...random]) {
    expect(sha256Hex(data)).toBe(createHash('sha256').update(data).digest('hex'));
  }
});
