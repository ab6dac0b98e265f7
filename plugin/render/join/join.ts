// Puts segments and sound together, with nothing encoded again. Each segment is taken as it is ready.
import {rmSync} from 'node:fs';
import type {Packet} from '../../../runtime/render/packets.js';
import type {Output} from '../output/output.js';
import {readPackets} from '../store/packet-file.js';
import type {Joining, Part} from './parts.js';

export async function join(joining: Joining, output: Output): Promise<void> {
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
async function* framesOf(segments: Promise<Part>[]): AsyncGenerator<Packet> {
  let start = 0;
  for (const segment of segments) {
    const {path, value} = await segment;
    for (const packet of readPackets(path)) yield {...packet, time: start + packet.time};
    start += value.packets;
    rmSync(path, {force: true});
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
