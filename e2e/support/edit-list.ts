/** Seconds of the movie, seconds into the media or null for a pause, and the speed. */
export type Edit = [duration: number, from: number | null, rate?: number];

/** Trims each track as QuickTime does: by its edit list alone. The index must be at the file's end. */
export function withEditList(movie: Buffer, edits: Edit[]): Buffer {
  const moov = movie.lastIndexOf('moov') - 4;
  const total = edits.reduce((sum, [duration]) => sum + duration * 1000, 0);
  let file = Buffer.from(movie);
  file.writeUInt32BE(total, file.indexOf('mvhd', moov) + 20);
  for (let at = moov; (at = file.indexOf('elst', at + 8) - 4) > 0;) {
    const scale = file.readUInt32BE(file.indexOf('mdhd', at) + 16);
    const delay = file.readInt32BE(at + 20);
    const list = Buffer.alloc(16 + 12 * edits.length);
    list.writeUInt32BE(list.length);
    list.write('elst', 4);
    list.writeUInt32BE(edits.length, 12);
    for (const [index, [duration, from, rate = 1]] of edits.entries()) {
      list.writeUInt32BE(duration * 1000, 16 + 12 * index);
      list.writeInt32BE(from === null ? -1 : delay + Math.round(from * scale), 20 + 12 * index);
      list.writeInt32BE(rate * 2 ** 16, 24 + 12 * index);
    }
    const old = file.readUInt32BE(at);
    file.writeUInt32BE(total, file.lastIndexOf('tkhd', at) + 24);
    for (const box of [moov, file.lastIndexOf('trak', at) - 4, at - 8])
      file.writeUInt32BE(file.readUInt32BE(box) + list.length - old, box);
    file = Buffer.concat([file.subarray(0, at), list, file.subarray(at + old)]);
  }
  return file;
}
