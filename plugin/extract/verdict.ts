// Decides for each text whether it is none of our business, is rewritten, or is left to a person.
import type * as t from '@babel/types';
import type {Span} from '../translate/places/place.js';
import type {Text} from './flow/cell.js';
import type {Program} from './flow/scope.js';
import {wordsOf} from './flow/texts.js';
import {isProse} from './prose.js';

const IGNORE = /\bbacklot-ignore\b/;

export function needsTranslation(text: Text): boolean {
  if (!(text.isShown || text.doubt) || isIgnored(text)) return false;
  const spans = literalSpans(text);
  const markers = text.module.markers.filter(marker => spans.some(span => overlap(span, marker)));
  if (!markers.length) return isProse(wordsOf(text), !!text.sentence);
  // The parser saw masks, so this goes by the source.
  const rest = spans.map(({start, end}) => {
    const cuts = markers.filter(marker => overlap({start, end}, marker));
    const pieces = [...cuts, {start: end}].map((cut, index) =>
      text.module.text.slice(cuts[index - 1]?.end ?? start, cut.start),
    );
    return pieces.join(' ').replace(/\\(u\{?[\da-f]+|x[\da-f]{2}|.)|&#?\w+;/gi, ' ');
  });
  return isProse(rest.join(' '));
}

/** Undefined if a marker can take the text's place. */
export function reasonToLeave(text: Text, {literalTypes}: Program): string | undefined {
  const {module, use, obstacle, isShown, doubt} = text;
  const spans = literalSpans(text);
  const isInside = (other: Span): boolean => spans.some(span => overlap(span, other));
  if (!isShown) return doubt;
  if (module.markers.some(isInside))
    return 'It has words beside a marker. Move them into the dictionary.';
  if (obstacle) return obstacle;
  if (use) {
    const place = `${use.module.name}:${use.module.lineAt(use.node.start!)}`;
    return `It is also ${use.how} at ${place}, which a translation could break.`;
  }
  if (text.node.type !== 'JSXText' && literalTypes.has(wordsOf(text)))
    return 'A type spells it out, so a marker would not pass tsc. Widen that type to string.';
  if (module.syntax.comments?.some(comment => isInside(comment as Span)))
    return 'It has a comment inside, which would be lost. Move the comment.';
  return undefined;
}

/** By a comment on its first line, or on a line of its own above. */
export function isIgnored({module, node}: Pick<Text, 'module' | 'node'>): boolean {
  const line = module.lineAt(startOf({module, node}));
  return (module.syntax.comments ?? []).some(({value, start, end, loc}) => {
    if (!IGNORE.test(value)) return false;
    const isAlone = /^\s*\{?$/.test(module.text.slice(start! - loc!.start.column, start));
    return module.lineAt(end!) === line || (isAlone && module.lineAt(end!) === line - 1);
  });
}

export function hasMarker({module, node}: Text): boolean {
  return module.markers.some(({start}) => start >= node.start! && start < node.end!);
}

/** JSX text starts with the line end before it. */
export function startOf({module, node}: Pick<Text, 'module' | 'node'>): number {
  return node.start! + Math.max(0, module.text.slice(node.start!, node.end!).search(/\S/));
}

/** The text's source without its values. */
function literalSpans({node, parts}: Text): Span[] {
  const values = parts.filter((part): part is t.Expression => typeof part !== 'string');
  return [...values, {start: node.end}].map(({start}, index) => ({
    start: values[index - 1]?.end ?? node.start!,
    end: start!,
  }));
}

function overlap(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}
