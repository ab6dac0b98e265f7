// Puts segments and sound together, with nothing encoded again.
import {setImmediate as nextTurn} from 'node:timers/promises';
import type {Packet} from '../../../runtime/render/packets.js';
import type {Output} from '../output/output.js';
import {readPackets, type PacketFile} from '../store/packet-file.js';
import type {Joining} from './joining.js';

export async function join(joining: Joining, output: Output): Promise<void> {
  const frames = framesOf(joining.segments);
  switch (joining.format) {
    case 'png':
      for await (const {data, time} of frames) output.write(joining.from + time, data);
      return;
    case 'gif':
      return writeInOrder((await import('./gif.js')).gifBytes(frames, joining), output);
    case 'wav':
      return writeInOrder((await import('./wav.js')).wavBytes(joining), output);
    case 'mp3':
      return writeInOrder((await import('./mp3.js')).mp3Bytes(joining), output);
    default:
      return (await import('./mux.js')).mux(frames, joining, output);
  }
}

async function writeInOrder(
  parts: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  output: Output,
): Promise<void> {
  let position = 0;
  for await (const bytes of parts) {
    output.write(position, bytes);
    position += bytes.length;
  }
}

/** With `time` in frames from the start of the file, and each repeated picture in full. */
async function* framesOf(segments: PacketFile[]): AsyncGenerator<Packet> {
  let start = 0;
  let data: Uint8Array;
  for (const {path, packets} of segments) {
    // Other videos have pages that wait for answers.
    await nextTurn();
    for (const packet of readPackets(path)) {
      data = packet.data.length ? packet.data : data!;
      yield {...packet, data, time: start + packet.time};
    }
    start += packets;
  }
}
