import {endOfEdits, type Edit} from './edit-list.js';

interface Tracks {
  getTracks(): Promise<{id: number; computeDuration(): Promise<number>}[]>;
}

/** Seconds to the end of the longest track, by its packets and edits, whatever the header says. */
export async function playedLength(input: Tracks, edits: Map<number, Edit[]>): Promise<number> {
  const ends = (await input.getTracks()).map(async track =>
    edits.has(track.id) ? endOfEdits(edits.get(track.id)!) : track.computeDuration(),
  );
  return Math.max(0, ...(await Promise.all(ends)));
}
