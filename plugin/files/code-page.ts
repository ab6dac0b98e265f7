// Nothing in a file names its code page. Windows-1252 is the likeliest, and the others look odd in it.
import {isUtf8} from 'node:buffer';
import type {Warn} from '../warn.js';
import {positionAt} from './position.js';
import {ANY_CODE_PAGE, decodeText, fileError, isUnicode, type TextOptions} from './text-file.js';

const SIGNS_OF_ANOTHER = new RegExp(
  [
    // Bytes that Windows-1252 leaves unused, or that start most kana in Shift JIS.
    '[\\x81\\x8d\\x8f\\x90\\x9dƒˆ˜]|‚[^ -~\\n]',
    // A word with no plain letter: Cyrillic, Greek, Arabic or Chinese.
    '[^\\0-\\x7f\\xa0«»“”„‘’…–—•€°]{4}',
    // A symbol or a capital where a small letter belongs: Central European, DOS or old Mac.
    '\\p{L}[‚„†‡‰‹›£¥¹³¿±¯¼¾]\\p{L}|\\p{Ll}[ŠŽŸŒ]|Ÿ\\p{Ll}',
  ].join('|'),
  'u',
);

/** Unicode, or else Windows-1252 as Excel saves CSV in the West, for files in which every letter counts. */
export function decodeWesternText(
  bytes: Buffer,
  file: TextOptions,
  warn: Warn,
  saveAs = 'CSV UTF-8',
): string {
  const text = decodeText(bytes, {...file, legacyEncoding: ANY_CODE_PAGE});
  if (isUnicode(bytes)) return text;

  const lineAt = (offset: number): number =>
    positionAt(text.replace(/\r(?!\n)/g, '\n'), offset).line;
  const wordAt = (offset: number): string =>
    /[^\s,;"]*$/.exec(text.slice(Math.max(0, offset - 20), offset))![0] +
    /^.[^\s,;"]*/s.exec(text.slice(offset, offset + 20))![0];
  const odd = SIGNS_OF_ANOTHER.exec(text)?.index ?? utf8Offset(bytes);
  if (odd !== undefined) {
    throw fileError(
      file,
      lineAt(odd),
      `This is not all UTF-8, and in Windows-1252 it reads "${wordAt(odd)}". It looks like another legacy code page, or a mix. Save it as "${saveAs}".`,
    );
  }
  const first = bytes.findIndex(byte => byte > 0x7f);
  warn(
    `${file.name} is not UTF-8, so it is read as Windows-1252, in which line ${lineAt(first)} has "${wordAt(first)}". If that is wrong, save it as "${saveAs}".`,
  );
  return text;
}

/** Of a line in UTF-8 among lines that are not, as when two exports are joined. */
function utf8Offset(bytes: Buffer): number | undefined {
  let start = 0;
  for (const line of bytes.toString('latin1').split('\n')) {
    const index = line.search(/[\x80-\xff]/);
    if (index >= 0 && isUtf8(Buffer.from(line, 'latin1'))) return start + index;
    start += line.length + 1;
  }
  return undefined;
}
