import {expect, test} from 'vitest';
import {applyPatches, PatchWriter, rawFrameOf} from './frame-patch.js';

test('patches bring a copy to every frame, and say which are repeats', () => {
  // 22 by 10 takes 330 bytes, which is no whole number of words.
  const frame = rawFrameOf(22, 10);
  const writer = new PatchWriter(frame);
  const edits = [
    () => frame.fill(9, 0, 330),
    () => {},
    () => frame.set([1], 0),
    () => frame.set([2], 329),
    ...[4, 32, 36, 40, 100].map(step => () => {
      for (let at = 3; at < 330; at += step) frame[at]!++;
    }),
    () => {},
  ];
  const frames = edits.map(edit => (edit(), writer.add(), frame.slice()));
  writer.repeat();

  const copy = rawFrameOf(22, 10);
  // At an odd offset, as in a Buffer from Node's pool.
  const patches = Uint8Array.of(0, ...writer.take()).subarray(1);
  const seen = Array.from(applyPatches(patches, copy), isChanged => [isChanged, copy.slice()]);
  expect(seen).toEqual([...frames, frame].map((each, at) => [![1, 9, 10].includes(at), each]));
});

test('a small change makes a small patch', () => {
  const frame = rawFrameOf(1920, 1080).fill(16);
  const writer = new PatchWriter(frame);
  writer.add();
  writer.take();
  frame[5000] = frame[2_000_000] = 200;
  writer.add();
  expect(writer.take()).toHaveLength(32);
});
