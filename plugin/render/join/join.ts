// Puts segments and sound together, with nothing encoded again.
import {rmSync} from 'node:fs';
import {setImmediate as nextTurn} from 'node:timers/promises';
import type {Packet} from '../../../runtime/render/packets.js';
import type {Output} from '../output/output.js';
import {readPackets, type PacketFile} from '../store/packet-file.js';
import type {Joining} from './joining.js';

/** Removes the files that it has joined. */
export async function join(joining: Joining, output: Output): Promise<void> {
  await write(joining, output);
  const {segments, sound} = joining;
  for (const {path} of sound ? [...segments, sound] : segments) rmSync(path, {force: true});
}

async function write(joining: Joining, output: Output): Promise<void> {
  const frames = framesOf(joining.segments);
  if (joining.format === 'png') return writePngs(frames, joining.from, output);
  if (joining.format !== 'gif')
    return (await import('./video.js')).writeVideo(frames, joining, output);
  let position = 0;
  for await (const bytes of (await import('./gif.js')).gifBytes(frames, joining)) {
    output.write(position, bytes);
    position += bytes.length;
  }
}

/** With `time` in frames from the start of the file. */
async function* framesOf(segments: PacketFile[]): AsyncGenerator<Packet> {
  let start = 0;
  for (const {path, packets} of segments) {
    // Other videos have pages that wait for answers.
    await nextTurn();
    for (const packet of readPackets(path)) yield {...packet, time: start + packet.time};
    start += packets;
  }
}

async function writePngs(
  frames: AsyncIterable<Packet>,
  from: number,
  output: Output,
): Promise<void> {
  let picture: Uint8Array;
  for await (const {data, time} of frames)
    output.write(from + time, (picture = data.length ? data : picture!));
}
