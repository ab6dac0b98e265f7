// Finds what looks like a marker. Whether it stands in text is for `places/` to say.
import {distance} from 'fastest-levenshtein';
import type {ResolvedTranslateOptions} from './options.js';
import {BUILT_IN_TRANSFORMS} from './transforms.js';

export interface Marker {
  start: number;
  end: number;
  /** Between the delimiters. */
  expression: string;
  /** Text of the same length that a JavaScript parser accepts both as code and as JSX text. */
  mask: string;
  /** The closing delimiter, if the marker lacks it. */
  missing?: string;
  /** What to show for `<<! … >>`. */
  literal?: string;
}

export type Syntax = Pick<ResolvedTranslateOptions, 'pattern' | 'transformSeparator'> &
  Partial<Pick<ResolvedTranslateOptions, 'transform'>>;

// Drawing programs save `<<` as entities.
const OPENER = /<<(?!<)|\{\{(?!\{)|&lt;&lt;/g;
const DELIMITER = /<<|\{\{|&lt;&lt;|>>|\}\}|&gt;&gt;/;
const LONGEST_MARKER = 1200;

/** With no opening delimiter in the source, this is one search. */
export function findMarkers(source: string, syntax: Syntax): Marker[] {
  if (syntax.pattern) return findByPattern(source, syntax.pattern);
  const markers: Marker[] = [];
  OPENER.lastIndex = 0;
  for (let match; (match = OPENER.exec(source));) {
    const marker = readMarker(source, match.index, match[0], syntax);
    if (marker) markers.push(marker);
  }
  return markers;
}

export function applyMasks(
  source: string,
  markers: Marker[],
  maskOf = ({mask}: Marker): string => mask,
): string {
  const pieces = markers.map(
    (marker, i) => source.slice(markers[i - 1]?.end ?? 0, marker.start) + maskOf(marker),
  );
  return pieces.join('') + source.slice(markers.at(-1)?.end ?? 0);
}

function readMarker(
  source: string,
  start: number,
  opener: string,
  {transform = {}, transformSeparator: separator}: Syntax,
): Marker | undefined {
  const [open, close] = opener === '{{' ? ['{{', '}}'] : ['<<', '>>'];
  const rest = source.slice(start + opener.length, start + LONGEST_MARKER);
  const next = DELIMITER.exec(rest);
  const closer = next?.[0].replaceAll('&gt;', '>') === close ? next[0] : '';
  const inside = rest.slice(0, next?.index);
  const expression = closer ? inside : inside.split('\n')[0]!;
  const [key, ...steps] = expression.split(separator);
  // `a || translated` is a template's expression, not a step.
  if (steps.length > 1 && steps[0] === '') return undefined;
  const names = steps.map(step => /^\s*(\w*)/.exec(step)![1]!);
  // A misspelt or forgotten `translate` must be reported, but other `<<` and `{{` are ordinary text.
  const meant = closer
    ? names.some(
        name =>
          distance(name.toLowerCase(), 'translate') <= 2 ||
          (open === '<<' && (BUILT_IN_TRANSFORMS.has(name) || Object.hasOwn(transform, name))),
      )
    : names[0] === 'translate';
  if (!meant || key!.trim().includes('\n')) return undefined;

  if (!closer) {
    const literal = expression.startsWith('!') ? open : undefined;
    const mask = maskDelimiters(opener) + (literal ? ' ' : '');
    return {start, end: start + mask.length, expression, mask, missing: close, literal};
  }
  // `={{` opens an object in a JSX attribute, which is valid as it stands.
  const isObject = opener === '{{' && source[start - 1] === '=' && /:|\.{3}/.test(expression);
  const mask = isObject
    ? opener + expression + closer
    : maskDelimiters(opener) + expression + maskDelimiters(closer);
  const literal = expression.startsWith('!')
    ? open + unescape(expression.slice(1)) + close
    : undefined;
  return {start, end: start + mask.length, expression: unescape(expression), mask, literal};
}

function findByPattern(source: string, pattern: RegExp): Marker[] {
  const everywhere = new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, '')}g`);
  return [...source.matchAll(everywhere)]
    .filter(([whole]) => whole)
    .map(({0: whole, 1: expression = whole, index: start}) => ({
      start,
      end: start + whole.length,
      expression: unescape(expression),
      mask: maskDelimiters(whole),
    }));
}

function maskDelimiters(text: string): string {
  return text.replace(/[<>]/g, '|').replace(/[{}]/g, ' ');
}

/** Undoes what a host language may have done to a key's quotes and accents. */
function unescape(expression: string): string {
  return expression
    .replace(/\\u([\da-f]{4})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .replace(/\\(['"])/g, '$1')
    .replaceAll('&quot;', '"');
}
