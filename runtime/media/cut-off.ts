// A player shows what there is of a broken copy, and then holds the last picture without a word.
import {renderError, type BacklotError} from '../errors.js';
import {describeSource} from '../http/label.js';
import {lettersAt, type FileBytes} from './file-bytes.js';
import {boxesIn} from './mp4-boxes.js';

const EBML = '\x1aE\xdf\xa3';
const SEGMENT = '\x18S\x80g';

/** For an MP4, QuickTime, WebM or Matroska file that is shorter than it says. */
export async function cutOffError(
  file: FileBytes,
  name: string,
): Promise<BacklotError | undefined> {
  const stated = (await endOfSegment(file)) ?? (await endOfBoxes(file));
  if (stated <= file.size) return undefined;
  const [has, needs] = [file.size, stated].map(bytes => bytes.toLocaleString('en'));
  return renderError(
    'media',
    `${describeSource(name)} is cut off: it has ${has} of at least ${needs} bytes. Copy or download it again.`,
  );
}

async function endOfBoxes(file: FileBytes): Promise<number> {
  let end = 0;
  // Cameras append data of their own, which is no box.
  for await (const box of boxesIn(file)) if (/^(mdat|moov|moof)$/.test(box.type)) end = box.end;
  return end;
}

/** Undefined for a live recording, whose size is all ones. */
async function endOfSegment(file: FileBytes): Promise<number | undefined> {
  const head = await file.read(0, 256);
  const letters = lettersAt(head, 0, head.length);
  const at = letters.indexOf(SEGMENT) + SEGMENT.length;
  if (!letters.startsWith(EBML) || at < SEGMENT.length || !head[at]) return undefined;
  const width = Math.clz32(head[at]) - 23;
  const digits = [head[at] & (0xff >> width), ...head.subarray(at + 1, at + width)];
  if (digits.every((digit, index) => digit === (index ? 0xff : 0xff >> width))) return undefined;
  return at + width + digits.reduce((size, digit) => size * 256 + digit);
}
