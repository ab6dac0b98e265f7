import {applyMasks, type Marker} from '../markers.js';
import {forCssString} from './escapes.js';
import {placeIn, type Placed, type Span} from './place.js';

const COMMENT_OR_STRING = /\/\*.*?\*\/|(["'])(?:\\.|(?!\1)[^\\\n])*\1/gs;

/** Places the markers that stand in CSS strings. Elsewhere, a translation would be code. */
export function placeInStyle(source: string, markers: Marker[], span: Span): Placed[] {
  const masked = applyMasks(source, markers, ({start, end}) => '_'.repeat(end - start));
  return [...masked.slice(span.start, span.end).matchAll(COMMENT_OR_STRING)]
    .filter(([, quote]) => quote)
    .flatMap(({index, 0: text}) => {
      const start = span.start + index;
      return placeIn(
        markers,
        {start, end: start + text.length},
        {escape: forCssString, backslash: ''},
      );
    });
}
