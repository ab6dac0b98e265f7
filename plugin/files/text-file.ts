// The one way that users' files become text.
import {isUtf8} from 'node:buffer';
import {readFileSync, statSync} from 'node:fs';
import {backlotError, type BacklotError, type ErrorCode} from '../../runtime/errors.js';
import {checkFileSize} from './limits.js';
import {systemCodeOf} from './system-error.js';

/** For files in which only the ASCII counts. It has a character for every byte. */
export const ANY_CODE_PAGE = 'windows-1252';

export interface TextOptions {
  /** How messages name the file. */
  name: string;
  code: ErrorCode;
  /** The code page for bytes that are not Unicode. With none, they are an error. */
  legacyEncoding?: string;
}

/** An error at a line of a user's file. */
export function fileError({name, code}: TextOptions, line: number, problem: string): BacklotError {
  return backlotError(code, `${name}:${line}: ${problem}`, {file: name, line});
}

export type FileOptions = TextOptions & {maxMegabytes: number};

export function readTextFile(path: string, options: FileOptions): string {
  return withPlainLineEnds(decodeText(readBytes(path, options), options));
}

export function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** A file over the limit is refused unread. */
export function readBytes(path: string, options: FileOptions): Buffer {
  try {
    checkFileSize(options.name, statSync(path).size, options.maxMegabytes);
    return readFileSync(path);
  } catch (error) {
    const code = systemCodeOf(error);
    const problem = code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`;
    throw backlotError(options.code, `${options.name} ${problem}. Check the path.`);
  }
}

export function isUnicode(bytes: Buffer): boolean {
  return detectUtf16(bytes) !== undefined || isUtf8(bytes);
}

/** Reads UTF-8 and UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Buffer, options: TextOptions): string {
  const unicode = detectUtf16(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  const encoding = unicode ?? options.legacyEncoding ?? ANY_CODE_PAGE;
  // Unless it streams, some Node versions decode Windows-1252 as Latin-1, which has no euro sign.
  const text = new TextDecoder(encoding).decode(bytes, {stream: !unicode});
  if (text.includes('\0') || (encoding.startsWith('utf-16') && bytes.length % 2 === 1)) {
    throw fileError(
      options,
      1,
      'This is not UTF-8 or UTF-16 text. Save it as plain text in UTF-8.',
    );
  }
  if (!unicode && !options.legacyEncoding) {
    const line = bytes
      .toString('latin1')
      .split('\n')
      .findIndex(row => !isUtf8(Buffer.from(row, 'latin1')));
    throw fileError(
      options,
      line + 1,
      'This is not UTF-8. It looks like a legacy code page, such as Windows-1252 or Shift JIS. Save the file as UTF-8.',
    );
  }
  return text.replace(/^\uFEFF+/, '');
}

export function detectUtf16(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // With no mark, the zero halves of ASCII characters give it away.
  const zeros = [0, 0];
  bytes.subarray(0, 1024).forEach((byte, index) => (zeros[index % 2]! += Number(byte === 0)));
  const chance = Math.max(1, Math.min(bytes.length, 1024) / 32);
  if (Math.abs(zeros[0]! - zeros[1]!) <= chance) return undefined;
  return zeros[0]! < zeros[1]! ? 'utf-16le' : 'utf-16be';
}
