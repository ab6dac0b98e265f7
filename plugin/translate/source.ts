// Takes one file's text from markers to translations.
import {backlotError, isBacklotError, messageOf} from '../../runtime/errors.js';
import {positionAt} from '../files/position.js';
import {markerError, parseExpression, type Expression} from './expression.js';
import type {Marker} from './markers.js';
import type {ResolvedTranslateOptions} from './options.js';
import {placeMarkers} from './places/index.js';
import type {Placed} from './places/place.js';
import type {Translator} from './translator.js';

export interface SourceFile {
  text: string;
  /** How messages name it. */
  name: string;
  markers: Marker[];
  /** Insert translations as they are, whatever the extension. */
  isPlain?: boolean;
}

export interface Edit {
  start: number;
  end: number;
  text: string;
}

export function placedIn({text, markers, name, isPlain}: SourceFile): Placed[] {
  try {
    return placeMarkers(text, markers, isPlain ? '' : name);
  } catch (error) {
    const {pos} = error as {pos?: number};
    if (pos === undefined) throw error;
    const problem = `${messageOf(error).replace(/\.? \(\d+:\d+\)$/, '')}. Mend the syntax, so that the file's markers can be found.`;
    throw locate(backlotError('ERR_MARKER', problem), {text, name}, pos);
  }
}

/** Undefined for a marker that is to be shown literally. */
export function expressionOf(
  {marker, isSplit}: Placed,
  options: ResolvedTranslateOptions,
): Expression | undefined {
  if (isSplit)
    throw markerError(
      'A marker is translated at build time, so it must be one piece of literal text.',
    );
  return marker.literal === undefined ? parseExpression(marker, options) : undefined;
}

/** The edits come in order. */
export function translateSource(file: SourceFile, translator: Translator): Edit[] {
  return placedIn(file).map(placed => {
    const {marker, escape, backslash} = placed;
    try {
      const expression = expressionOf(placed, translator.dictionaries.options);
      const text = expression ? translator.evaluate(expression) : marker.literal!;
      const {start, end} = marker;
      if (backslash === undefined || backslashesBefore(file.text, start) % 2 === 0)
        return {start, end, text: escape(text)};
      return {start: start - 1, end, text: escape(backslash + text)};
    } catch (error) {
      throw locate(error, file, marker.start, translator.locale);
    }
  });
}

export function applyEdits(text: string, edits: Edit[]): string {
  const pieces = edits.map((edit, i) => text.slice(edits[i - 1]?.end ?? 0, edit.start) + edit.text);
  return pieces.join('') + text.slice(edits.at(-1)?.end ?? 0);
}

/** Adds the marker's position to an error, unless it is about a line of a dictionary. */
export function locate(
  error: unknown,
  file: Pick<SourceFile, 'text' | 'name'>,
  offset: number,
  locale?: string,
): unknown {
  if (!isBacklotError(error) || error.file) return error;
  const {line, column} = positionAt(file.text, offset);
  const message = `${file.name}:${line}:${column}${locale ? ` (${locale})` : ''}: ${error.message}`;
  return backlotError(error.code, message, {key: error.key, file: file.name, line, column, locale});
}

function backslashesBefore(text: string, offset: number): number {
  let count = 0;
  while (text[offset - count - 1] === '\\') count++;
  return count;
}
