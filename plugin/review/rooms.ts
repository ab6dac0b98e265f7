// How long each text on screen could be, before it meets the frame, the shape that holds it, or a neighbour.
import {widthOf, type Box} from '../../runtime/render/review/geometry.js';
import type {Viewing} from './viewing.js';

// A text that has far more room than this needs no limit.
const MOST_GROWTH = 3;
// Pixels. Gaps that differ by less are those of a centred text.
const CENTRED = 8;

/** In characters, by key. A key that shows in several places has the least of them. */
export function roomsIn({snapshots, placed, texts, width}: Viewing): Map<string, number> {
  const rooms = new Map<string, number>();
  for (const snapshot of snapshots) {
    const things = snapshot.placed.map(index => placed[index]!).filter(({points}) => !points);
    for (const thing of things) {
      const seen = thing.text && texts[thing.text.appearance];
      if (!seen || seen.isPassing || seen.entries.length !== 1) continue;
      const others = things.flatMap(other => (other === thing ? [] : other.place));
      const {key, text} = seen.entries[0]!;
      const room = Math.floor([...text].length * growthOf(thing.place, others, width));
      rooms.set(key, Math.min(rooms.get(key) ?? Infinity, room));
    }
  }
  return rooms;
}

/** The factor by which a box could get wider. */
export function growthOf(box: Box, others: Box[], frameWidth: number): number {
  let [left, right] = [0, frameWidth];
  for (const other of others) {
    if (other.bottom <= box.top || other.top >= box.bottom) continue;
    const holds = other.left <= box.left && other.right >= box.right;
    if (holds || other.right <= box.left) left = Math.max(left, holds ? other.left : other.right);
    if (holds || other.left >= box.right) right = Math.min(right, holds ? other.right : other.left);
  }
  const gaps = [box.left - left, right - box.right] as const;
  // Any other is taken to grow towards its wider gap.
  const free = Math.abs(gaps[0] - gaps[1]) < CENTRED ? gaps[0] + gaps[1] : Math.max(...gaps);
  return Math.min(MOST_GROWTH, 1 + Math.max(0, free) / Math.max(1, widthOf(box)));
}
