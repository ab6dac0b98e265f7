import type * as Icu from '@formatjs/icu-messageformat-parser';
import {LONE_SPACE} from '../../runtime/i18n/tags.js';
import {lazy} from '../lazy.js';

const icu = lazy<typeof Icu>('@formatjs/icu-messageformat-parser');

/** `before` is the text that a reader has seen so far, with `0` for each placeholder. */
export type MapText = (text: string, before: string) => string;

const TAG = new RegExp(`</[a-z]|${LONE_SPACE}`, 'i');

/** Undefined if the text is not a valid message. It may still be good plain text. */
function parse(message: string): Icu.MessageFormatElement[] | undefined {
  const hasTags = TAG.test(message);
  if (!hasTags && !message.includes('{')) return undefined;
  // Tags that do not pair up are text, as they always are for `format`.
  return (hasTags ? tryParse(message, false) : undefined) ?? tryParse(message, true);
}

function tryParse(message: string, ignoreTag: boolean): Icu.MessageFormatElement[] | undefined {
  try {
    return icu().parse(message, {ignoreTag, captureLocation: true, shouldParseSkeletons: false});
  } catch {
    return undefined;
  }
}

function branchesOf(element: Icu.MessageFormatElement): Icu.MessageFormatElement[][] {
  if ('children' in element) return [element.children];
  return 'options' in element ? Object.values(element.options).map(({value}) => value) : [];
}

/** Maps the words of a message, and leaves its placeholders and their syntax alone. */
export function mapLiterals(message: string, map: MapText): string {
  const elements = parse(message);
  if (!elements) return map(message, '');
  const edits: {start: number; end: number; text: string}[] = [];

  function visit(sequence: Icu.MessageFormatElement[], start: string): string {
    return sequence.reduce((before, element) => {
      if (!icu().isLiteralElement(element)) {
        return (
          branchesOf(element)
            .map(branch => visit(branch, before))
            .at(-1) ?? `${before}0`
        );
      }
      if (element.value === LONE_SPACE) return `${before} `;
      const [start, end] = [element.location!.start.offset, element.location!.end.offset];
      edits.push({start, end, text: map(message.slice(start, end), before)});
      return before + element.value;
    }, start);
  }
  visit(elements, '');
  return edits
    .sort((a, b) => b.start - a.start)
    .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), message);
}

/** A message's placeholders and tags, sorted, as in `{name}` and `<b>`. Undefined if it is not valid. */
export function placeholdersOf(message: string): string[] | undefined {
  const namesIn = (sequence: Icu.MessageFormatElement[]): string[] =>
    sequence.flatMap(element =>
      icu().isLiteralElement(element) || icu().isPoundElement(element)
        ? []
        : [
            'children' in element ? `<${element.value}>` : `{${element.value}}`,
            ...branchesOf(element).flatMap(namesIn),
          ],
    );
  const elements = parse(message) ?? (message.includes('{') ? undefined : []);
  return elements && [...new Set(namesIn(elements))].sort();
}

/** Matches what a message gives with any values. Undefined if it has no placeholder. */
export function patternOf(
  message: string,
  normalize: (text: string) => string,
): RegExp | undefined {
  const literal = (text: string): string => normalize(text).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const sourceOf = (sequence: Icu.MessageFormatElement[]): string =>
    sequence
      .map(element => {
        if (icu().isLiteralElement(element))
          return literal(element.value === LONE_SPACE ? ' ' : element.value);
        // A text about HTML shows its tags.
        if ('children' in element)
          return `(?:${literal(`<${element.value}>`)})?${sourceOf(element.children)}(?:${literal(`</${element.value}>`)})?`;
        const branches = branchesOf(element);
        return branches.length ? `(?:${branches.map(sourceOf).join('|')})` : '.*';
      })
      .join('')
      .replace(/(\.\*){2,}/g, '.*');
  const elements = parse(message);
  if (!elements || elements.every(element => icu().isLiteralElement(element))) return undefined;
  return new RegExp(`^${sourceOf(elements)}$`, 's');
}
