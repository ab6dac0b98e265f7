// Adds an item to a list in JavaScript or JSON, laid out as the list's other items are.
import {lineEndOf} from '../files/editable-file.js';
import type {Edit} from '../translate/source.js';

export interface Span {
  start: number;
  end: number;
}

/** `list` includes its brackets, and has at least one item. */
export function appendItem(
  text: string,
  list: Span & {items: Span[]},
  item: string,
  comments: Span[] = [],
): Edit[] {
  const [last, close] = [list.items.at(-1)!, list.end - 1];
  const tail = withoutComments(text, {start: last.end, end: close}, comments);
  // An item's own span leaves out its parentheses.
  const end = last.end + tail.lastIndexOf(')') + 1;
  const indent = list.items.map(({start}) => indentAt(text, start)).findLast(isFound);

  if (indent === undefined) return [insert(end, `,${gapIn(text, list.items)}${item}`)];
  const line = lineEndOf(text) + indent + item;
  if (indentAt(text, close) === undefined) return [insert(end, `,${line}`)];
  // After the comments that follow the last item, which belong to it.
  const lastLineEnd = text.slice(0, close).trimEnd().length;
  return tail.includes(',')
    ? [insert(lastLineEnd, `${line},`)]
    : [insert(end, ','), insert(lastLineEnd, line)];
}

export function insert(at: number, text: string): Edit {
  return {start: at, end: at, text};
}

/** Undefined unless the offset is the first thing on its line. */
export function indentAt(text: string, offset: number): string | undefined {
  let start = offset;
  while (/[ \t]/.test(text[start - 1] ?? '')) start--;
  return /[\r\n]/.test(text[start - 1] ?? '') ? text.slice(start, offset) : undefined;
}

function isFound(indent: string | undefined): boolean {
  return indent !== undefined;
}

function gapIn(text: string, [first, second]: Span[]): string {
  return second && text.slice(first!.end, second.start) === ',' ? '' : ' ';
}

function withoutComments(text: string, {start, end}: Span, comments: Span[]): string {
  const isComment = (at: number): boolean => comments.some(own => own.start <= at && at < own.end);
  return text
    .slice(start, end)
    .replace(/[,)]/g, (sign: string, at: number) => (isComment(start + at) ? ' ' : sign));
}
