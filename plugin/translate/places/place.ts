import type {Marker} from '../markers.js';
import {forString, type Escape} from './escapes.js';

/** How text is written in some place. */
export interface Spelling {
  escape: Escape;
  /** What a lone backslash before a marker stands for, where it would escape the translation. */
  backslash?: '' | '\\';
}

/** In a string, `\<` is only `<`. */
export const IN_STRING: Spelling = {escape: forString, backslash: ''};

/** A marker that stands in text. */
export interface Placed extends Spelling {
  marker: Marker;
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

export function placeIn(markers: Marker[], span: Span, spelling: Spelling): Placed[] {
  return startingIn(markers, span).map(marker => ({
    ...spelling,
    marker,
    isSplit: marker.end > span.end,
  }));
}
