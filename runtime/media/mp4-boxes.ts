// Walks the boxes of an MP4 or QuickTime file (ISO/IEC 14496-12).
import {lettersAt, viewOf, type FileBytes} from './file-bytes.js';

export interface Box {
  type: string;
  /** Of its content. `end` is what the box says, and may lie past the end of the file. */
  start: number;
  end: number;
}

const FIRST_TYPES = /^(ftyp|moov|mdat|wide|free|skip)$/;

/** Those at the top, or those in `parent`. None if the file is of another format. */
export async function* boxesIn(file: FileBytes, parent?: Box): AsyncGenerator<Box, void> {
  const limit = Math.min(parent?.end ?? Infinity, file.size);
  for (let at = parent?.start ?? 0; at < limit;) {
    const head = await file.read(at, 16);
    const type = lettersAt(head, 4, 4);
    if (head.length < 8 || (at === 0 && !FIRST_TYPES.test(type))) return;
    const stated = viewOf(head).getUint32(0);
    const isLarge = stated === 1 && head.length === 16;
    const size = isLarge ? Number(viewOf(head).getBigUint64(8)) : stated || limit - at;
    if (size < 8) return;
    yield {type, start: at + (isLarge ? 16 : 8), end: at + size};
    at += size;
  }
}

/** The first box along a path of types. */
export async function findBox(
  file: FileBytes,
  parent: Box | undefined,
  [type, ...below]: string[],
): Promise<Box | undefined> {
  for await (const box of boxesIn(file, parent))
    if (box.type === type) return below.length ? findBox(file, box, below) : box;
  return undefined;
}
