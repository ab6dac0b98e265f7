// A trim in QuickTime keeps all the footage, and lists the stretches to play. The media library
// takes only the start of the first from that list.
import {viewOf, type FileBytes} from './file-bytes.js';
import {boxesIn, findBox, type Box} from './mp4-boxes.js';

// Seconds. Encoders trim their own padding with an edit, which is no cut.
const MOST_PADDING = 0.1;

/** A stretch of a track. Times are in seconds. */
export interface Edit {
  /** When it plays. */
  start: number;
  duration: number;
  /** The media library's timestamp for its beginning. */
  from: number;
  /** At 0, one moment is held. */
  rate: number;
}

/** In order, by the track's id. A track that plays from start to end has none. */
export async function readEdits(file: FileBytes): Promise<Map<number, Edit[]>> {
  const byTrack = new Map<number, Edit[]>();
  const movie = await findBox(file, undefined, ['moov']);
  const header = movie && (await readHeader(file, movie, ['mvhd']));
  if (!header) return byTrack;
  for await (const track of boxesIn(file, movie)) {
    const list = track.type === 'trak' && (await contentOf(file, track, ['edts', 'elst']));
    const media = list && (await readHeader(file, track, ['mdia', 'mdhd']));
    const id = media && (await readHeader(file, track, ['tkhd']))?.number;
    if (!id) continue;
    const stored = storedEdits(list, header.number, media.number);
    const [first, second] = stored;
    // A fragmented file may leave the length open.
    if (!first?.duration) continue;
    const leftOut = media.duration / media.number - first.from - first.duration;
    if (!second && first.rate === 1 && leftOut < MOST_PADDING) continue;
    const shift = first.rate === 1 ? first.start - first.from : 0;
    byTrack.set(
      id,
      stored.map(edit => ({...edit, from: edit.from + shift})),
    );
  }
  return byTrack;
}

export function endOfEdits(edits: Edit[]): number {
  const {start, duration} = edits.at(-1)!;
  return start + duration;
}

/** The track's timestamp for a time of the movie. Between two edits, and after the last, its end holds. */
export function timestampIn(edits: Edit[], time: number): number {
  const {start, duration, from, rate} = edits.findLast(edit => edit.start <= time) ?? edits[0]!;
  // Its end belongs to the first frame that is cut out.
  return from + Math.max(0, Math.min(time - start, duration - 0.001)) * rate;
}

/** With `from` in the media's own time. Empty edits only move those after them. */
function storedEdits(list: DataView, movieScale: number, mediaScale: number): Edit[] {
  const width = list.getUint8(0) ? 8 : 4;
  const numberAt = (at: number): number =>
    width === 8 ? Number(list.getBigInt64(at)) : list.getInt32(at);
  const size = 2 * width + 4;
  const count = Math.min(list.getUint32(4), Math.floor((list.byteLength - 8) / size));
  const edits: Edit[] = [];
  for (let index = 0, start = 0; index < count; index++) {
    const at = 8 + index * size;
    const duration = (width === 8 ? numberAt(at) : list.getUint32(at)) / movieScale;
    const from = numberAt(at + width) / mediaScale;
    const rate = list.getInt32(at + 2 * width) / 2 ** 16;
    if (from >= 0) edits.push({start, duration, from, rate});
    start += duration;
  }
  return edits;
}

/** `number` is the field after the two dates: a time scale, or in `tkhd` the id. */
async function readHeader(
  file: FileBytes,
  parent: Box,
  path: string[],
): Promise<{number: number; duration: number} | undefined> {
  const view = await contentOf(file, parent, path);
  if (!view) return undefined;
  return view.getUint8(0)
    ? {number: view.getUint32(20), duration: Number(view.getBigUint64(24))}
    : {number: view.getUint32(12), duration: view.getUint32(16)};
}

async function contentOf(
  file: FileBytes,
  parent: Box,
  path: string[],
): Promise<DataView | undefined> {
  const box = await findBox(file, parent, path);
  return box && viewOf(await file.read(box.start, box.end - box.start));
}
