import {isBacklotError} from '../../../runtime/errors.js';
import {readBytes} from '../../files/text-file.js';
import {dictionaryFileOptions, type Dictionary} from '../dictionary.js';
import type {DictionaryFile} from '../dictionary-files.js';
import {decodeBilingual, parseUnits} from './read.js';
import {bilingualFormatOf} from './units.js';

const WORD = /[\p{L}\p{N}_.-]+/gu;

interface Project {
  options: {keyPartSeparator: string};
  open(file: DictionaryFile): Dictionary;
}

/** Whether a PO or XLIFF file has texts, but none with a key of the other dictionaries. */
export function isUnrelated(
  {path}: DictionaryFile,
  others: DictionaryFile[],
  project: Project,
): boolean {
  const keys = unlessBroken(() => keysIn(path, project.options.keyPartSeparator));
  const sharesKey = (file: DictionaryFile): boolean =>
    unlessBroken(() => keys!.some(key => project.open(file).get(key))) ?? true;
  return !!keys?.length && !others.some(sharesKey);
}

/** Whether a marker may look up one of the file's keys. `markers` is the text of them all, in lower case. */
export function isLookedUp({path}: DictionaryFile, markers: string, separator: string): boolean {
  const words = new Set(markers.match(WORD));
  const isNamed = (key: string): boolean =>
    markers.includes(key) && (key.match(WORD) ?? []).every(word => words.has(word));
  return !!unlessBroken(() => keysIn(path, separator))?.some(key => isNamed(key.toLowerCase()));
}

function keysIn(path: string, separator: string): string[] {
  const format = bilingualFormatOf(path)!;
  const options = dictionaryFileOptions(path);
  const bytes = readBytes(path, options);
  const file = unlessBroken(() =>
    parseUnits(decodeBilingual(bytes, format, options), format, options, separator),
  );
  if (file) return file.units.flatMap(({key, aliases}) => [key, ...aliases]);
  // A locale must not vanish over a typo, so whatever looks like a key will do.
  const text = bytes.toString().replaceAll('\0', '');
  return Array.from(text.matchAll(/(?:id|name|ctxt)[ =]+["']([^"'\n]+)/g), ([, key]) => key!);
}

/** The error shows when the file is used. */
function unlessBroken<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (isBacklotError(error)) return undefined;
    throw error;
  }
}
