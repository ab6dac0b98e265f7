import type {Marker} from '../markers.js';
import type {Escape} from './escapes.js';

/** A marker that stands in text. */
export interface Placed {
  marker: Marker;
  escape: Escape;
  /** True if it runs past the end of its string, as with a computed key. */
  isSplit?: boolean;
}

export interface Span {
  start: number;
  end: number;
}

/** The markers that start inside a span. They are sorted, so this is a binary search. */
export function startingIn(markers: Marker[], {start, end}: Span): Marker[] {
  const firstAt = (offset: number): number => {
    let [low, high] = [0, markers.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (markers[middle]!.start < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return markers.slice(firstAt(start), firstAt(end));
}

export function placeIn(markers: Marker[], span: Span, escape: Escape): Placed[] {
  return startingIn(markers, span).map(marker => ({
    marker,
    escape,
    isSplit: marker.end > span.end,
  }));
}
