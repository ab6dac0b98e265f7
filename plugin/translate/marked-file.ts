// The bytes of a file that may hold markers, as text and back.
import {isUtf8} from 'node:buffer';
import {readFileSync} from 'node:fs';
import {ANY_CODE_PAGE, decodeText} from '../files/text-file.js';
import {findMarkers, type Syntax} from './markers.js';
import type {SourceFile} from './source.js';

const XML_ENCODING = /^(\s*<\?xml[^>]*encoding\s*=\s*["'])([\w.:-]+)/;

export interface MarkedFile extends SourceFile {
  /** Writes text in the file's own kind of Unicode. */
  encode(text: string): Buffer;
}

/** Undefined for a file that is binary or has no markers, whatever its encoding. */
export function decodeMarked(
  bytes: Buffer,
  name: string,
  syntax: Syntax,
  legacyEncoding?: string,
): MarkedFile | undefined {
  const isUtf16 = /^(fffe|feff)/.test(bytes.toString('hex', 0, 2));
  if (!isUtf16 && (bytes.includes(0) || !findMarkers(bytes.toString(), syntax).length))
    return undefined;
  const declared = isUtf16 || isUtf8(bytes) ? undefined : declaredEncoding(bytes);
  let text;
  try {
    const options = {name, code: 'ERR_INVALID_INPUT'} as const;
    text = decodeText(bytes, {...options, legacyEncoding: declared ?? legacyEncoding});
  } catch (error) {
    // A binary file may start like UTF-16 by chance.
    if (isUtf16) return undefined;
    throw error;
  }
  // A code page cannot hold every translation.
  if (declared) text = text.replace(XML_ENCODING, '$1UTF-8');
  const markers = findMarkers(text, syntax);
  if (!markers.length) return undefined;

  const mark = isUtf16 || bytes.toString('hex', 0, 3) === 'efbbbf' ? '\uFEFF' : '';
  function encode(text: string): Buffer {
    const result = Buffer.from(mark + text, isUtf16 ? 'utf16le' : 'utf8');
    return isUtf16 && bytes[0] === 0xfe ? result.swap16() : result;
  }
  return {text, name, markers, encode};
}

/** For a file that Vite loads. If Vite can read it, our text is the same as Vite's. */
export function decodeImported(
  bytes: Buffer,
  name: string,
  syntax: Syntax,
  legacyEncoding?: string,
): MarkedFile | undefined {
  if (!isUtf8(bytes)) return decodeMarked(bytes, name, syntax, legacyEncoding);
  const text = bytes.toString();
  const markers = findMarkers(text, syntax);
  return markers.length ? {text, name, markers, encode: text => Buffer.from(text)} : undefined;
}

/** For looking at a file's markers, when its text is written nowhere. */
export function readMarked(path: string, name: string, syntax: Syntax): SourceFile | undefined {
  return decodeImported(readFileSync(path), name, syntax, ANY_CODE_PAGE);
}

/** The code page that an XML file names, if we know it. */
function declaredEncoding(bytes: Buffer): string | undefined {
  const label = XML_ENCODING.exec(bytes.toString('latin1', 0, 200))?.[2];
  try {
    const {encoding} = new TextDecoder(label);
    return encoding.startsWith('utf') ? undefined : encoding;
  } catch {
    return undefined;
  }
}
